import { Column } from "../column/column";
import { Scan } from "../stage/scan";
import { display } from "../state/preferences";
import { Actions, Widgets } from "./buttons";
import { Dock } from "./dock";
import { PageNotice, Toasts, TracingNotice, Transcription } from "./notices";
import { SidePanel } from "./side-panel";
import { Toolbar, type Site } from "./toolbar";

export function Reader({ site }: { site: Site }) {
  return (
    <>
      <Toolbar site={site} />
      <main class="reader-main">
        <Widgets place="top" />
        <PageNotice />
        <div class="reader-desk">
          <div class="reader-views">
            <div class="reader-stage">
              <Scan />
              <Widgets place="stage" />
              <div class="reader-zoom">
                <Actions place="zoom" />
              </div>
              <Transcription />
              <TracingNotice />
            </div>
            {display.value.column && <Column />}
            <Toasts />
          </div>
          <SidePanel />
        </div>
        <Widgets place="bottom" />
      </main>
      <Dock />
    </>
  );
}
