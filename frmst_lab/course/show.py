"""Every lesson's pictures and explorers, under one name: ``from frmst_lab.course import show``."""

from .lessons import all_lessons

_GATHERED = {name: getattr(lesson, name) for lesson in all_lessons() for name in lesson.__all__}
globals().update(_GATHERED)
__all__ = sorted(_GATHERED)
