import pytest

from archive.jobs.run import run_pending
from archive.models import Job, Page
from tests.support.archives import make_collection, make_document, make_page, make_user


@pytest.fixture
def page(db, client):
    client.force_login(make_user(admin=True))
    return make_page(make_document(make_collection(recipe={"words": {"method": "subband"}})))


def mark(client, page, box):
    return client.put(f"/api/pages/{page.pk}/blank-patch/", {"box": box}, "application/json")


def test_a_patch_is_cut_to_the_page_which_is_processed_again(client, page):
    assert mark(client, page, [-5, 0, 200.4, 40]).json() == {"box": [0, 0, 200, 40], "in_use": True}
    assert Page.objects.get().state == Page.State.WAITING
    run_pending()
    done = Page.objects.get()
    assert (done.state, done.blank_patch) == (Page.State.READY, [0, 0, 200, 40])

    mark(client, page, None)
    assert Page.objects.get().blank_patch is None


@pytest.mark.parametrize("box", [[0, 0, 5, 90], [90, 90, 10, 10], [1e9, 1e9, 2e9, 2e9], [1, 2]])
def test_a_patch_that_shows_no_paper_is_refused(client, page, box):
    assert mark(client, page, box).status_code == 400
    assert (Page.objects.get().blank_patch, Job.objects.count()) == (None, 0)
