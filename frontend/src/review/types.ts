export interface Person {
  id: number;
  name: string;
}

export interface ReviewStep {
  review: string;
  user: Person | null;
  levels: string[];
  comment: string;
  created_at: string;
}

export interface Review {
  review: string;
  revision: number;
  levels: string[];
  assignee: Person | null;
  steps: ReviewStep[];
}
