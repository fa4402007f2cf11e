"""One module a question."""

from gui.planning.forms.form import QuestionForm

#: In the order that the window lists them.
FORMS: tuple[type[QuestionForm], ...] = ()
