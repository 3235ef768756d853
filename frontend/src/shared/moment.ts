/** A time that the API sent, in the reader's language and time zone. */
export function momentOf(time: string): string {
  const style = { dateStyle: "medium", timeStyle: "short" } as const;
  return new Date(time).toLocaleString(document.documentElement.lang, style);
}
