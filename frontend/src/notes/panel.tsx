import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../shared/i18n";
import { attempt, goTo, line, mayCorrect, mayCurate, toast, user } from "../viewer";
import { kindName } from "./kinds";
import { changeNote, deleteNote, draft, isOwn, notes, saveNote, startNote } from "./store";
import { type Draft, isAtCurrentLine, type PlacedNote } from "./store";

function Writing({ note }: { note: Draft }) {
  const field = useRef<HTMLTextAreaElement>(null);
  const saving = useSignal(false);
  const isFlag = note.kind === "flag";
  useLayoutEffect(() => field.current?.focus(), [note.id, note.kind, note.x, note.y]);

  function close(): void {
    field.current?.closest("aside")?.focus();
    draft.value = null;
  }

  async function save(): Promise<void> {
    saving.value = true;
    await saveNote(note).finally(() => (saving.value = false));
    if (isFlag) toast(t("The correctors will see your flag."));
    close();
  }

  function submit(event: Event): void {
    event.preventDefault();
    if (!saving.value) void attempt(save);
  }

  function keyDown(event: KeyboardEvent): void {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    field.current?.form?.requestSubmit();
  }

  return (
    <form class="stack notes-form" onSubmit={submit}>
      {!isAtCurrentLine(note) && (
        <Link run={() => goTo({ page: note.page, at: [note.x, note.y] })}>
          {t("Back to the line that you are writing about")}
        </Link>
      )}
      <label class="field">
        {isFlag ? t("What is wrong with this line?") : t("Your note on this line")}
        <textarea
          ref={field}
          rows={4}
          maxLength={5000}
          required={!isFlag}
          value={note.text}
          onInput={(event) => (draft.value = { ...note, text: event.currentTarget.value })}
          onKeyDown={keyDown}
        />
      </label>
      {note.kind === "note" && (
        <label class="check small">
          <input
            type="checkbox"
            checked={note.shared}
            onChange={() => (draft.value = { ...note, shared: !note.shared })}
          />
          {t("Share with everyone who can read this page")}
        </label>
      )}
      <div class="actions">
        <button class="primary">{isFlag && !note.id ? t("Flag the line") : t("Save")}</button>
        <button type="button" onClick={close}>
          {t("Cancel")}
        </button>
      </div>
    </form>
  );
}

function Link({ run, children }: { run: () => unknown; children: string }) {
  return (
    <button type="button" class="link" onClick={() => void attempt(run)}>
      {children}
    </button>
  );
}

function Entry({ note }: { note: PlacedNote }) {
  const mayResolve = note.kind === "flag" && mayCorrect.value;
  return (
    <li aria-current={isAtCurrentLine(note)}>
      <div class="actions">
        <Link run={() => goTo({ page: note.page, at: [note.x, note.y] })}>
          {note.line ? t("Line %(n)s", { n: note.number }) : t("Place on the page")}
        </Link>
        <span class={`badge ${note.resolved ? "good" : note.kind === "flag" ? "warn" : ""}`}>
          {kindName(note)}
        </span>
        {!isOwn(note) && <span class="muted">{note.author.name}</span>}
      </div>
      {note.text && <p class="prose">{note.text}</p>}
      <div class="actions">
        {mayResolve && (
          <Link run={() => changeNote(note.id, { resolved: !note.resolved })}>
            {note.resolved ? t("Raise the flag again") : t("Mark as dealt with")}
          </Link>
        )}
        {isOwn(note) && note.kind !== "bookmark" && (
          <Link run={() => (draft.value = note)}>{t("Change")}</Link>
        )}
        {(isOwn(note) || mayCurate.value) && (
          <Link run={() => deleteNote(note)}>{t("Delete")}</Link>
        )}
      </div>
    </li>
  );
}

function Invitation() {
  if (!user.value) return <p class="hint">{t("Sign in to keep bookmarks and notes.")}</p>;
  if (!line.value) return <p class="hint">{t("Pick a line to write a note on it.")}</p>;
  return <button onClick={() => startNote("note")}>{t("Write a note")}</button>;
}

export function NotesPanel() {
  return (
    <>
      {draft.value ? <Writing note={draft.value} /> : <Invitation />}
      <ul class="notes-list">
        {notes.value.map((note) => (
          <Entry key={note.id} note={note} />
        ))}
      </ul>
      {user.value && (
        <a class="small" href="/notes/">
          {t("All your notes")}
        </a>
      )}
    </>
  );
}
