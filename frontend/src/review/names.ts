import { t } from "../shared/i18n";

export function reviewName(review: string): string {
  const names: Record<string, string> = {
    unchecked: t("unchecked"),
    in_progress: t("in progress"),
    submitted: t("submitted"),
    approved: t("approved"),
    returned: t("returned"),
  };
  return names[review] ?? review;
}

export const levelNames = (): Record<string, string> => ({
  lines: t("lines"),
  words: t("words"),
  symbols: t("symbols"),
  text: t("text"),
});
