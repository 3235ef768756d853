from archive.routes import (
    accounts,
    curation,
    evaluation,
    files,
    iiif,
    jobs,
    layouts,
    library,
    members,
    notes,
    pictures,
    reading,
    review,
    search,
    site,
)

urlpatterns = [
    *accounts.urlpatterns,
    *curation.urlpatterns,
    *evaluation.urlpatterns,
    *files.urlpatterns,
    *iiif.urlpatterns,
    *jobs.urlpatterns,
    *layouts.urlpatterns,
    *library.urlpatterns,
    *members.urlpatterns,
    *notes.urlpatterns,
    *pictures.urlpatterns,
    *reading.urlpatterns,
    *review.urlpatterns,
    *search.urlpatterns,
    *site.urlpatterns,
]

handler400 = "archive.views.errors.bad_request"
handler403 = "archive.views.errors.forbidden"
handler404 = "archive.views.errors.not_found"
handler500 = "archive.views.errors.server_error"
