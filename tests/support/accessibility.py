from pathlib import Path

_AXE = Path(__file__).parents[2] / "frontend/node_modules/axe-core/axe.min.js"


def serious_faults(tab):
    """What axe-core calls serious or critical on the tab as it stands, in light and in dark."""
    if not tab.evaluate("'axe' in window"):
        tab.evaluate(_AXE.read_text())
    is_dark = tab.evaluate("matchMedia('(prefers-color-scheme: dark)').matches")
    own, other = ("dark", "light") if is_dark else ("light", "dark")
    faults = _faults(tab, own)
    tab.emulate_media(color_scheme=other)
    faults += _faults(tab, other, runOnly=["color-contrast", "link-in-text-block"])
    tab.emulate_media(color_scheme=own)
    return faults


def _faults(tab, scheme, **options):
    # Preloading would inline imported style sheets, which our content security policy forbids.
    options |= {"resultTypes": ["violations"], "preload": False}
    run = "async options => (await axe.run(options)).violations"
    return [
        f"{fault['id']} ({scheme}): {node['html'][:160]}"
        for fault in tab.evaluate(run, options)
        if fault["impact"] in ("serious", "critical")
        for node in fault["nodes"]
    ]
