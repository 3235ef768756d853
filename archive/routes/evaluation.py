from django.urls import path

from archive.api import evaluation_runs as runs
from archive.api import evaluation_sets as sets
from archive.views import comparison, evaluation, improving

_OWN, _API_OWN = "collections/<str:slug>/evaluation", "api/collections/<str:slug>/evaluation"
_API = "api/evaluation"

urlpatterns = [
    path(f"{_OWN}/", evaluation.overview, name="evaluation"),
    path(f"{_OWN}/approve/", evaluation.approve_imported, name="approve-imported"),
    path(f"{_OWN}/freeze/", evaluation.freeze, name="freeze-set"),
    path(f"{_OWN}/new/", evaluation.new_set, name="new-set"),
    path(f"{_OWN}/import/", evaluation.import_set, name="import-set"),
    path("evaluation/sets/<int:pk>/delete/", evaluation.delete_set, name="delete-set"),
    path("evaluation/versions/<int:pk>/", comparison.compare, name="comparison"),
    path("evaluation/overlays/<int:pk>/", comparison.overlay, name="evaluation-overlay"),
    path("evaluation/runs/<int:pk>/", improving.run, name="evaluation-run"),
    path("evaluation/results/<int:pk>/use/", improving.use, name="use-result"),
    path("evaluation/changes/<int:pk>/undo/", improving.undo, name="undo-settings"),
    path(f"{_API_OWN}/approve/", sets.ApproveImported.as_view(), name="api-approve-imported"),
    path(f"{_API_OWN}/freeze/", sets.Freeze.as_view(), name="api-freeze-set"),
    path(f"{_API_OWN}/sets/", sets.Sets.as_view(), name="api-sets"),
    path(f"{_API_OWN}/import/", sets.ImportSet.as_view(), name="api-import-set"),
    path(f"{_API_OWN}/changes/", runs.Changes.as_view(), name="api-settings-changes"),
    path(f"{_API}/sets/<int:pk>/", sets.SetDetail.as_view(), name="api-set"),
    path(f"{_API}/versions/<int:pk>/pages/", sets.FrozenPages.as_view(), name="api-frozen-pages"),
    path(f"{_API}/versions/<int:pk>/export/", sets.ExportSet.as_view(), name="api-export-set"),
    path(f"{_API}/versions/<int:pk>/runs/", runs.Runs.as_view(), name="api-runs"),
    path(f"{_API}/versions/<int:pk>/table/", runs.Table.as_view(), name="api-results-table"),
    path(f"{_API}/pages/<int:pk>/image/", sets.FrozenImage.as_view(), name="api-frozen-image"),
    path(f"{_API}/runs/<int:pk>/", runs.RunDetail.as_view(), name="api-run"),
    path(f"{_API}/runs/<int:pk>/table/", runs.Experiments.as_view(), name="api-experiments-table"),
    path(f"{_API}/results/<int:pk>/pages/", runs.ResultPages.as_view(), name="api-result-pages"),
    path(f"{_API}/results/<int:pk>/use/", runs.UseResult.as_view(), name="api-use-result"),
    path(f"{_API}/changes/<int:pk>/undo/", runs.UndoChange.as_view(), name="api-undo-settings"),
]
