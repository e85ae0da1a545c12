"""LibreOffice, which already listens on a pipe; see test_clients.py.

Usage: PIPE base DSN [SQL [DATE]], or PIPE calc DSN SQL SCRATCH_FOLDER
"""
import sys
import time
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.sdbc import DataType
from com.sun.star.util import Date, NumberFormat

DATE = "{0.Year:04}-{0.Month:02}-{0.Day:02}"
TIME = "{0.Hours:02}:{0.Minutes:02}:{0.Seconds:02}"
READERS = {
    DataType.DATE: lambda rows, column: DATE.format(rows.getDate(column)),
    DataType.TIME: lambda rows, column: TIME.format(rows.getTime(column)),
    DataType.TIMESTAMP: lambda rows, column: f"{DATE} {TIME}".format(rows.getTimestamp(column)),
}
FORMAT_KINDS = {NumberFormat.DATE: "date", NumberFormat.TIME: "time", NumberFormat.DATETIME: "timestamp"}


def reach(pipe):
    """Waits for the office to start; the caller's timeout bounds that."""
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    while True:
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ServiceManager")
        except NoConnectException:
            time.sleep(0.1)


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def read(rows, column):
    reader = READERS.get(rows.MetaData.getColumnType(column))
    text = reader(rows, column) if reader else rows.getString(column)
    return "" if rows.wasNull() else text


def data_source(office, dsn):
    source = office.createInstance("com.sun.star.sdb.DatabaseContext").createInstance()
    source.URL = f"sdbc:odbc:{dsn}"
    source.Settings.setPropertyValue("CharSet", "UTF-8")
    return source


def base(office, dsn, sql=None, *dates):
    db = data_source(office, dsn).getConnection("", "")
    if sql:
        query = db.prepareStatement(sql)
        for number, text in enumerate(dates, 1):
            year, month, day = map(int, text.split("-"))
            query.setDate(number, Date(day, month, year))
        rows = query.executeQuery()
        while rows.next():
            print(*(read(rows, column + 1) for column in range(rows.MetaData.getColumnCount())), sep="|")
    else:
        print(*db.Tables.ElementNames, sep="\n")
    db.close()


def describe(document, cell):
    """A cell's kind, and what it holds: to Calc a date is a number with a date's format."""
    if cell.Type.value != "VALUE":
        return cell.String and f"text {cell.String}"
    kind = document.NumberFormats.getByKey(cell.NumberFormat).Type & ~NumberFormat.DEFINED
    return f"{FORMAT_KINDS.get(kind, 'number')} {cell.Value:.6f}"


def calc(office, dsn, sql, folder):
    saved = Path(folder, "source.odb").as_uri()  # Calc imports only through a Base document.
    data_source(office, dsn).DatabaseDocument.storeAsURL(saved, ())
    desktop = office.createInstance("com.sun.star.frame.Desktop")
    document = desktop.loadComponentFromURL("private:factory/scalc", "_blank", 0, properties(Hidden=True))
    sheet = document.Sheets.getByIndex(0)
    sheet.getCellRangeByName("A1").doImport(properties(
        DatabaseName=saved, SourceObject=sql,
        SourceType=uno.Enum("com.sun.star.sheet.DataImportMode", "SQL")))
    used = sheet.createCursor()
    used.gotoEndOfUsedArea(False)
    for row in range(1, used.RangeAddress.EndRow + 1):  # Row 0 has the headings.
        cells = (sheet.getCellByPosition(column, row) for column in range(used.RangeAddress.EndColumn + 1))
        print(*(describe(document, cell) for cell in cells), sep="|")
    document.close(True)


if __name__ == "__main__":
    {"base": base, "calc": calc}[sys.argv[2]](reach(sys.argv[1]), *sys.argv[3:])
