"""The guided course: chapters as data over the figures' mechanism. docs/course.md says how to add one."""

from latticelab_dashboard.course import sampling, vector, waves
from latticelab_dashboard.course.chapter import Chapter

CHAPTERS: dict[str, Chapter] = {module.CHAPTER.key: module.CHAPTER for module in (sampling, vector, waves)}
