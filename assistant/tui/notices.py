"""The lines between panel and prompt: warnings, alarms, the last message and the next step."""

from rich.text import Text

from assistant.tui.dialogue import Dialogue
from assistant.tui.message import Mark, Message
from assistant.tui.views.glance import Glance
from assistant.tui.views.text import ALARM, DONE, MARKED, cut, paragraph, stacked
from assistant.tui.workplace import Workplace
from procedures.guidance.steps import Next

_ON_A_TRAIN = {
    *("order", "agree", "instruct", "transmit", "revoke", "crank", "cranked"),
    *("depart", "arrive", "terminate", "stopped", "proceed"),
}


def notices(workplace: Workplace, step: Next, glance: Glance, warning: str, width: int, notes_in_panel: bool) -> Text:
    rows, situation = warned(warning, width), workplace.ui.current if workplace.ui.is_open else None
    mark, text = workplace.message.mark, workplace.message.text
    if situation and not notes_in_panel and glance.notes:
        rows.append(_first_of(glance.notes[::-1], width, 1, MARKED))
    if (
        situation
        and mark is not Mark.ALARM
        and (standing := [each for each in glance.alarms if not each.startswith(step.text)])
    ):
        rows.append(_first_of(standing, width, 2, ALARM))
    if situation and glance.overdue:
        rows.append(_first_of(glance.overdue, width, 1, ALARM))
    rows += told(workplace.message, width, 4)
    if workplace.dialogues and (step.do == "close" or _is_for_another_train(step, workplace.dialogues[-1])):
        step = Next("", f"{workplace.dialogues[-1].title}.")
    aside = bool(workplace.dialogues) and workplace.dialogues[-1].topic != step.do
    rows.append(
        _at_most(
            2 if workplace.dialogues else 3,
            paragraph(step.text, width, "! " if step.urgent else "▸ ", ALARM if step.urgent else "bold"),
        )
    )
    if step.say and not aside and not (workplace.ask and workplace.ask.page) and (step.do != "lock" or not text):
        rows.append(_at_most(1, paragraph(f"„{step.say}“", width, "» ")))
    return stacked(rows)


def warned(warning: str, width: int) -> list[Text]:
    return [_at_most(1, paragraph(warning, width, "! ", MARKED))] if warning else []


def told(message: Message, width: int, rows: int) -> list[Text]:
    style = ALARM if message.is_trouble else DONE if message.mark is Mark.DONE else MARKED
    return [_at_most(rows, paragraph(message.text, width, message.mark, style))] if message.text else []


def _first_of(texts: list[str], width: int, lines: int, style: str) -> Text:
    more = f"(1 von {len(texts)}) " if len(texts) > 1 else ""
    return _at_most(lines, paragraph(more + texts[0], width, "! ", style))


def _at_most(count: int, text: Text) -> Text:
    """Cut between words: half a number would be another entry's, or another train's."""
    if len(rows := list(text.split("\n"))) <= count:
        return text
    last = rows[count - 1]
    space = last.plain[:-2].rfind(" ")
    return stacked([*rows[: count - 1], cut(last, space + 2 if space > len(last) // 2 else len(last) - 1)])


def _is_for_another_train(step: Next, dialogue: Dialogue) -> bool:
    """While a dialogue is about one train, no other is named above the prompt, unless it has to be stopped."""
    said = [*getattr(dialogue.script, "args", ())[1:], *(text for _, text in dialogue.answers)]
    is_about_it = any(step.subject == getattr(each, "train", each) for each in said)
    both_on_trains = {step.do, dialogue.topic} <= _ON_A_TRAIN
    return bool(step.subject) and both_on_trains and not step.urgent and not is_about_it
