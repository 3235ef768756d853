import pytest

from processing.formats import read_layout, read_layout_file
from processing.layout import bounding_box
from processing.messages import Refusal

BOX = '<Coords points="10,10 90,10 90,35 10,35"/>'
TEXT = "<TextEquiv><Unicode>Письмо из деревни</Unicode></TextEquiv>"


def page(lines="", regions=""):
    body = regions or f'<TextRegion id="r">{BOX}{lines}</TextRegion>'
    size = 'imageWidth="100" imageHeight="200" imageFilename="..\\up/1.jpg"'
    return f'<PcGts xmlns="urn:any-version"><Page {size}>{body}</Page></PcGts>'


def alto(line, unit="pixel"):
    return (
        f"<alto><Description><MeasurementUnit>{unit}</MeasurementUnit></Description><Layout>"
        f'<Page WIDTH="100" HEIGHT="200"><TextBlock>{line}</TextBlock></Page></Layout></alto>'
    ).encode()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1251", "koi8-r"])
@pytest.mark.parametrize("declared", ["true", "UTF-8", "none"])
def test_any_encoding_declared_truly_or_not(encoding, declared):
    name = encoding if declared == "true" else declared
    header = "" if declared == "none" else f'\n<?xml version="1.0" encoding="{name}"?>'
    content = (header + page(f"<TextLine>{BOX}{TEXT}</TextLine>")).encode(encoding)
    layout, warnings = read_layout_file(content).fitted()
    assert layout.lines[0].text == "Письмо из деревни"
    assert bool(warnings) == (declared != "true" and "utf" not in encoding)


@pytest.mark.parametrize("unit", ["pixel", "mm10", "inch1200"])
def test_any_unit_is_fitted_to_the_image(unit):
    line = '<TextLine HPOS="10" VPOS="10,5" WIDTH="80.0" HEIGHT="19.5" BASELINE="25"/>'
    (found,) = read_layout(alto(line, unit), (200, 400)).lines
    assert bounding_box(found.outline) == (20, 21, 180, 60)
    assert found.baseline == ((20, 50), (180, 50))


def test_a_page_of_another_shape_is_fitted_with_a_warning():
    layout, (warning,) = read_layout_file(page().encode()).fitted((200, 100))
    assert (layout.width, layout.height) == (200, 100)
    assert "another shape" in str(warning)


def test_what_a_line_lacks_is_derived_and_a_line_with_nothing_is_left_out():
    content = page(
        f"<TextLine>{BOX}</TextLine>"
        f'<TextLine><Coords points="5,5 5,5 5,5"/>{TEXT}</TextLine>'
        '<TextLine><Baseline points="-20,100 300,100"/></TextLine>'
        f'<TextLine><Coords points="0,0 20,0 20,190 0,190"/>{TEXT}</TextLine>'
    )
    layout, (warning,) = read_layout_file(content.encode()).fitted()
    boxed, bare, upright = layout.lines
    assert boxed.baseline == ((10, 28), (90, 28))
    assert bare.baseline == ((0, 100), (100, 100))
    assert bounding_box(bare.outline) == (0, 96, 100, 102)
    assert upright.baseline == ((14, 190), (14, 0))
    assert str(warning).startswith("Line 2 (Письмо из деревни) has no place")


def test_the_stated_reading_order_beats_file_order():
    def line(name, index):
        return f'<TextLine id="{name}" custom="readingOrder {{index:{index};}}">{BOX}</TextLine>'

    regions = (
        '<ReadingOrder><OrderedGroup><RegionRefIndexed index="10" regionRef="a"/>'
        '<RegionRefIndexed index="9" regionRef="b"/></OrderedGroup></ReadingOrder>'
        f'<TextRegion id="a" type="marginalia">{line("third", 1)}{line("second", 0)}</TextRegion>'
        f'<TextRegion id="b" custom="structure {{type:date;}}">{line("first", 0)}</TextRegion>'
    )
    layout = read_layout(page(regions=regions).encode())
    assert [line.id for line in layout.lines] == ["first", "second", "third"]
    assert [region.kind for region in layout.regions] == ["date", "marginalia"]


def test_a_string_that_holds_a_whole_line_is_no_word():
    box = 'HPOS="10" VPOS="10" WIDTH="80" HEIGHT="20"'
    whole = f'<TextLine {box}><String {box} CONTENT="два слова"/></TextLine>'
    cut = f'<TextLine {box}><String {box} CONTENT="сло"/><HYP CONTENT="-"/></TextLine>'
    lines = read_layout(alto(whole + cut)).lines
    assert [(line.text, len(line.words)) for line in lines] == [("два слова", 0), ("сло-", 1)]


def test_the_name_inside_keeps_no_folders():
    assert read_layout_file(page().encode()).image_name == "1.jpg"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (page()[:-20], "cut off or damaged at line 1"),
        ("<mets/>", "no page"),
        pytest.param(page("<a/>" * 10**6), "too large", id="tags"),
        pytest.param(page("<TextLine/>" * 10_001), "too large", id="lines"),
        ('<!DOCTYPE a [<!ENTITY b "c">]>' + page(), "entities"),
        ('{"width": []}', "JSON"),
        ('{"version": 99}', "newer version"),
    ],
)
def test_refusals_name_their_cause(content, cause):
    with pytest.raises(Refusal, match=cause):
        read_layout(content.encode())


def test_a_stroke_with_no_place_is_refused():
    stroke = (
        '{"vertices": [[NaN, 1, 1]], "is_ring": false, "stroke_class": 0, "line": 0, "word": 0}'
    )
    with pytest.raises(Refusal, match="not a page layout"):
        read_layout(f'{{"width": 9, "height": 9, "strokes": [{stroke}]}}'.encode())
