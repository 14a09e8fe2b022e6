"""Define the lesson that presents a proof: one step at a time, with buttons to choose the step and the example."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from markupsafe import Markup

from latticelab_dashboard.learn.lesson import SteppedLesson, Stop
from latticelab_dashboard.learn.proofs.step import Example, Illustration, Step, illustration_html, step_html
from latticelab_dashboard.markup import notes
from latticelab_dashboard.markup.elements import Screen, box, classes, element, link, slot, text
from latticelab_dashboard.markup.terms import with_glossary_terms
from latticelab_dashboard.plotting.layout import Changes, Figure, LayoutContext, Statement, Story, View
from latticelab_dashboard.plotting.plots import Plot
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings


@dataclass(frozen=True, kw_only=True)
class Proof(SteppedLesson):
    """A lesson that shows one `Step` at each position of its slider. Its `text` is that step's `Illustration`."""

    noun = "proof"

    statement: Statement
    goal: str  # what is to be proved, and the symbols that all steps share; shown above every step
    steps: Sequence[Step[Any]]

    def view(self) -> View:
        return super().view()._replace(steps=len(self.stops))

    def _story(self, problem: Problem, settings: Settings, plot: Plot) -> Story:
        [illustration] = self.text(problem, settings, plot)
        html = illustration_html(illustration)
        return Story(html, html)

    def _step_button(self, label: str, step: int, **named: object) -> Markup:
        return link(label, "stop", str(step), disabled=None if 1 <= step <= len(self.stops) else "", **named)

    def layout(self, context: LayoutContext) -> Screen:
        step, count = self.place(context.values["stop"]), len(self.stops)
        stepper = [
            self._step_button("← Previous", step - 1, data_id="previous"),
            slot("row"),
            self._step_button("Next →", step + 1, data_id="next", kind="primary"),
        ]
        heading = text(self.question) + " " + element("small", f"Step {step} of {count}")
        statement = notes.statement(self.statement._replace(proofs=()), is_open=False)
        pieces = [
            box("question", [element("h2", heading), element("p", with_glossary_terms(self.goal), kind="goal")]),
            # The formulas are outside the story, so that choosing another example does not send them again.
            step_html(self.steps[step - 1]),
            box("exhibit", [slot("figures")]),
            box("story", [slot("story")], aria_live="polite"),
            box("aside", [statement, box("onward", [context.onward])]),
            box("stepper", stepper),
        ]
        return {"lesson": box(classes("lesson proof", finished=step == count), pieces, "article", data_step=step)}


def build_proof(
    *,
    key: str,
    label: str,
    question: str,
    goal: str,
    statement: Statement,
    steps: Sequence[Step[Example]],
    examples: Mapping[str, Example],
    example_control: str,
    lab: Callable[[Example], Changes],
) -> Proof:
    """Build the lesson that shows these steps.

    `examples` maps a button's label to its example, and `lab` returns the settings that open an example in the lab.
    """

    def example(settings: Settings) -> Example:
        return list(examples.values())[settings.example - 1]

    def illustration(settings: Settings) -> Illustration:
        observation, plot, rows = steps[settings.stop - 1].illustrate(example(settings))
        return Illustration(observation, plot, [row for row in rows if row.step <= settings.stop])

    return Proof(
        key=key,
        label=label,
        question=question,
        goal=goal,
        steps=steps,
        figure=Figure(f"{key}-figure", question, lambda problem, settings: illustration(settings).plot),
        control="Step",
        stops=[Stop(f"{number}. {step.label}", {}) for number, step in enumerate(steps, start=1)],
        example_control=example_control,
        examples=list(examples),
        text=lambda problem, settings, plot: [illustration(settings)],
        statement=statement,
        lab=lambda problem, settings: lab(example(settings)),
    )
