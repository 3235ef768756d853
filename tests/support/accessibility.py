from pathlib import Path

_AXE = Path(__file__).parents[2] / "frontend/node_modules/axe-core/axe.min.js"


def serious_faults(tab):
    """What axe-core calls serious or critical on the tab as it stands."""
    tab.evaluate(_AXE.read_text())
    # Preloading would inline imported style sheets, which our content security policy forbids.
    violations = tab.evaluate("axe.run({resultTypes: ['violations'], preload: false})")["violations"]
    return [
        f"{fault['id']}: {node['html'][:160]}"
        for fault in violations
        if fault["impact"] in ("serious", "critical")
        for node in fault["nodes"]
    ]
