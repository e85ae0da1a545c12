"""The sample that both packages read: two sales, on 1999-12-31 and 2000-02-29."""
SALE = ["--layout", "sale.cpy", "--data", "sale.dat"]
LAYOUT = """\
       01  SALE.
           05  SHOP     PIC X(4).
      *(( XFD DATE=YYMMDD ))
           05  SOLD-ON  PIC 9(6) COMP-3.
"""
DATA = "EAST".encode("cp037") + bytes.fromhex("0991231F") + "WEST".encode("cp037") + bytes.fromhex("0000229F")

# Prints those dates as days from 1970.
C_CLIENT = r"""
#include <cobolsql.h>
#include <stdio.h>

int main(void) {
    struct ArrowArrayStream rows;
    struct ArrowArray batch;
    cobolsql *db = cobolsql_open("layout='sale.cpy', data='sale.dat'", NULL);
    if (cobolsql_query(db, "SELECT sold_on FROM sale", &rows, NULL) != 0)
        return 1;
    for (; rows.get_next(&rows, &batch) == 0 && batch.release; batch.release(&batch))
        for (int row = 0; row < batch.length; row++)
            printf("%d\n", ((const int *)batch.children[0]->buffers[1])[row]);
    rows.release(&rows);
    cobolsql_close(db);
}
"""


def write_sale(folder, name="sale"):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.cpy").write_text(LAYOUT)
    (folder / f"{name}.dat").write_bytes(DATA)
