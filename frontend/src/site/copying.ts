import { t } from "../shared/i18n";

/** A button with `data-copy` copies the field of that id. */
export function copyOnRequest(): void {
  for (const button of document.querySelectorAll<HTMLElement>("[data-copy]")) {
    button.addEventListener("click", () => void copy(button));
  }
}

/** The clipboard is closed to pages served without TLS; there the text is left selected. */
async function copy(button: HTMLElement): Promise<void> {
  const field = document.getElementById(button.dataset.copy ?? "") as HTMLInputElement;
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    button.textContent = t("Copied");
  } catch {
    button.textContent = t("Press Ctrl+C");
  }
}
