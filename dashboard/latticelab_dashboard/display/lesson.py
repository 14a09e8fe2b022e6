"""A lesson as HTML."""

from collections.abc import Sequence

from latticelab_dashboard.content.course.chapter import Answer, Chapter, Invitation, Lesson, Mark, Paragraph
from latticelab_dashboard.content.proofs.proof import Argument, Proof
from latticelab_dashboard.display import notes, proof
from latticelab_dashboard.display.markup import attributes, box, element, live_only, slot, text
from latticelab_dashboard.display.terms import explained
from latticelab_dashboard.settings.problem import Values


def story(paragraphs: Sequence[Paragraph | Argument]) -> str:
    seen = set[str]()

    def written(piece: str | Mark | Invitation) -> str:
        if isinstance(piece, Invitation):
            return live_only(explained(piece.text, seen))
        if isinstance(piece, Mark):
            return element("mark", explained(piece.text, seen), style=f"--colour:{piece.colour}")
        return explained(piece, seen)

    def block(paragraph: Paragraph | Argument) -> str:
        if isinstance(paragraph, Argument):
            return proof.argument(paragraph, block(paragraph.reason))
        return element("p", "".join(map(written, paragraph)))

    return "".join(map(block, paragraphs))


def _answer(chapter: Chapter, answer: Answer) -> str:
    """The style description shows the reply to the one that is chosen."""
    choice = f"<input{attributes(type='radio', name=chapter.key)}>" + element("span", text(answer.text))
    reply = element("b", "✓ Right. " if answer.is_right else "✗ Not quite. ") + text(answer.reply)
    inner = element("label", choice) + element("p", reply, kind="reply")
    return element("div", inner, kind="answer right" if answer.is_right else "answer wrong")


def lesson(shown: Lesson, values: Values, onward: str) -> str:
    """`onward` holds the buttons that lead on."""
    if isinstance(shown, Proof):
        return proof.page(shown, values["stop"], onward)
    assert isinstance(shown, Chapter)
    return _chapter(shown, onward)


def _chapter(chapter: Chapter, onward: str) -> str:
    answers = (_answer(chapter, answer) for answer in chapter.answers)
    guess = [
        element("p", explained(chapter.guess)),
        box("answers", answers, role="radiogroup", aria_label="Your guess", aria_live="polite"),
    ]
    words = [
        box("guess", guess, data_id=chapter.key),
        box("story", [slot("story")]),
        notes.statement(chapter.statement, is_open=False, heading="Precisely: "),
        box("onward", [onward]),
    ]
    pieces = [
        element("h2", text(chapter.question), kind="question"),
        box("exhibit", [slot("figures"), slot("row")]),
        box("words", words),
    ]
    return box("lesson", pieces, "article")
