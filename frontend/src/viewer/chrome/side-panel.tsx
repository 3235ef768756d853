import { useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../../shared/i18n";
import { openPanel, panels, type Panel } from "../extend/slots";
import { focusStage } from "../stage/view";
import { ActionButton } from "./buttons";
import { ICONS } from "../../shared/icon";

function OpenPanel({ title, Body }: Pick<Panel, "title" | "Body">) {
  const element = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    const aside = element.current;
    if (!aside?.contains(document.activeElement)) aside?.focus();
    return () => void (aside?.contains(document.activeElement) && focusStage());
  }, []);
  return (
    <aside class="reader-panel" aria-label={title} tabIndex={-1} ref={element}>
      <div class="reader-panel-head">
        <h2>{title}</h2>
        <ActionButton
          label={t("Close")}
          icon={ICONS.close}
          shortcut="Escape"
          run={() => (openPanel.value = null)}
        />
      </div>
      <div class="reader-panel-body">
        <Body />
      </div>
    </aside>
  );
}

export function SidePanel() {
  const panel = panels.value.find(({ id }) => id === openPanel.value);
  return panel ? <OpenPanel key={panel.id} title={panel.title} Body={panel.Body} /> : null;
}
