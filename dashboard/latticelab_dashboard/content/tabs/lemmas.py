"""The Lemmas tab. Its experiments live in the lemma_* modules."""

from latticelab_dashboard.content.tabs import lemma_checks, lemma_cosine, lemma_embeddings, lemma_split
from latticelab_dashboard.figures.layout import Tab

TAB = Tab(
    "lemmas",
    "Lemmas",
    (lemma_checks.SUMMARY, *lemma_cosine.VIEWS, *lemma_split.VIEWS, lemma_embeddings.VIEW, lemma_checks.OTHERS),
)
