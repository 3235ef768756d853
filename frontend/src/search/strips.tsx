import { t, tn } from "../shared/i18n";
import { focusHit } from "./page-keys";
import { hits, results } from "./store";
import { Strip } from "./strip";
import type { HitDocument } from "./types";

const STRIPS_SHOWN = 4;

function StripRows({ documents }: { documents: HitDocument[] }) {
  return documents.map((each) => (
    <div key={each.id} class="search-strip-row">
      <a href={`/documents/${each.id}/`}>{each.title}</a>
      <Strip of={each} pick={focusHit} />
      <span class="muted">{tn("%(n)s page", "%(n)s pages", each.pages)}</span>
    </div>
  ));
}

/** A strip for each document that holds hits. */
export function Strips() {
  const holding = new Set(hits.value.map((hit) => hit.document));
  const documents = results.value?.documents.filter(({ id }) => holding.has(id)) ?? [];
  const rest = documents.slice(STRIPS_SHOWN);
  return documents.length ? (
    <section class="search-strips" aria-label={t("Where the hits lie")}>
      <StripRows documents={documents.slice(0, STRIPS_SHOWN)} />
      {rest.length > 0 && (
        <details>
          <summary>{tn("%(n)s more document", "%(n)s more documents", rest.length)}</summary>
          <StripRows documents={rest} />
        </details>
      )}
    </section>
  ) : null;
}
