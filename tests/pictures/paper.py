"""The pictures of docs/sheets.md and docs/reports.md."""

import resources
from engine.shift.commands import SetSpeed
from engine.shift.events import Mode
from gui.report.window import ReportWindow
from gui.sheets.preview import Preview
from gui.sheets.ways import preview
from tests.gui.waiting import wait_until

SIZE = (1180, 640)
ORDERS = """Order\tFrom\tTo\tDeadline\tParcels\tTel\tCost centre
0041\tBulevardi 13\tLiisankatu 21\t3:30 pm\t2\t09 555 0101\t410
0042\tAnnankatu 16\tUnioninkatu 20\t3:45 pm\ttwo\t09 555 0102\t410
0043\tSiltasaarenkatu 6\tKalevankatu 9\t4:00 pm\t1\t09 555 0103\t220
0044\tMikonkatu 7\tEteläranta 16\t4:75 pm\t3\t09 555 0104\t220
0045\tFabianinkatu 39\tBulevardi 8\t4:15 pm\t1\t09 555 0105\t410
"""


def take_sheet_and_report(window, take):
    def take_with_map(shown, name):
        shown.resize(*SIZE)
        wait_until(lambda: shown.map.backdrop.tiles)
        take(name, shown, settle=2.5)
        shown.close()

    window.open_path(resources.DEMO, Mode.AUTO)
    wait_until(lambda: window.desk)
    preview(window, ORDERS)
    take_with_map(window.findChild(Preview), "sheet")

    window.desk.model.send(SetSpeed(600))
    wait_until(lambda: window.desk.model.now > 200)
    window.commands["report"].trigger()
    take_with_map(window.findChild(ReportWindow), "report")
    window.show_welcome()
