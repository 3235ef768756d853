import type { User } from "../viewer";

export type Kind = "bookmark" | "note" | "flag";

export interface Note {
  id: number;
  page: number;
  kind: Kind;
  x: number;
  y: number;
  text: string;
  shared: boolean;
  resolved: boolean;
  author: User;
}
