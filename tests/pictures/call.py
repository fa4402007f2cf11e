"""The picture in docs/taking-work.md."""

from gui.booking.entry import End, Entry, When
from tests.gui.waiting import wait_until


def take_call(window, take):
    """On the paused demo."""
    booking, model = window.desk.booking, window.desk.model
    booking.open_new()
    call = Entry(
        name="Harbour bakery",
        phone="09 555 0100",
        pickup=End("Unioninkatu 20"),
        dropoff=End("Bulevardi 13"),
        when=When.PICK_UP_AT,
        time=model.words.clock(5 * (model.now // 5) + 20),
        back_at="13:00",
        revenue="18",
        notes="Back door",
    )
    booking.form.fields.show_entry(call)
    wait_until(lambda: model.offer)
    take("call")
    booking.form.start_over.click()
    booking.dismiss()
