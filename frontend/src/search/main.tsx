import "./page.css";
import { effect } from "@preact/signals";
import { render } from "preact";
import { t } from "../shared/i18n";
import { Advice } from "./advice";
import { askedIn, queryOf } from "./asking";
import { Described } from "./described";
import { focusQuery, SearchForm, type Choices } from "./form";
import { HitList } from "./list";
import { judge, keyLegend, listenToKeys } from "./page-keys";
import { asked, begin, hits, isAsking, results } from "./store";
import { Strips } from "./strips";
import { Summary } from "./summary";
import type { Asked } from "./types";

interface Setting {
  document: { id: number; title: string } | null;
  collections: { slug: string; title: string }[];
}

function scopesIn({ document, collections }: Setting): Choices {
  const own: Choices = document ? [[`document=${document.id}`, document.title]] : [];
  const wider: Choices = collections.map(({ slug, title }) => [
    `collection=${slug}`,
    t("Collection: %(title)s", { title }),
  ]);
  return [...own, ...wider, ["", t("In all collections")]];
}

function Legend() {
  return (
    <p class="search-keys hint">
      {keyLegend().map(([keys, meaning]) => (
        <span key={meaning}>
          {keys.map((key) => (
            <kbd key={key}>{key}</kbd>
          ))}
          {meaning}
        </span>
      ))}
    </p>
  );
}

function SearchPage({ scopes }: { scopes: Choices }) {
  return (
    <>
      <SearchForm scopes={scopes} />
      <Described />
      <Summary>
        <a href={`/api/search/results.csv?${queryOf(asked.value).toString()}`}>
          {t("Download as CSV")}
        </a>
      </Summary>
      {!isAsking.value && <Advice />}
      <Strips />
      {results.value && <HitList judge={judge} />}
      {hits.value.length > 0 && <Legend />}
    </>
  );
}

/** Back undoes a new search, but not each mark. */
function keepAddress(): void {
  const gist = ({ text, like, scope, method }: Asked) =>
    queryOf({ ...askedIn(""), text, like, scope, method }).toString();
  effect(() => {
    const query = queryOf(asked.value).toString();
    const isNew = gist(asked.value) !== gist(askedIn(location.search));
    history[isNew ? "pushState" : "replaceState"](
      null,
      "",
      query ? `?${query}` : location.pathname,
    );
    document.title = [asked.value.text, t("Search"), "Stroka"].filter(Boolean).join(" · ");
  });
  addEventListener("popstate", () => void begin(askedIn(location.search)));
}

const setting = JSON.parse(document.getElementById("setting")?.textContent ?? "") as Setting;
void begin(askedIn(location.search));
keepAddress();
listenToKeys();
render(
  <SearchPage scopes={scopesIn(setting)} />,
  document.getElementById("search") ?? document.body,
);
if (!isAsking.value) focusQuery();
