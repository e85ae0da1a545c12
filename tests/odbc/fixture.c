#include "tests/odbc/fixture.h"

#include <stdio.h>

#include "src/core/base/common.h"

static const struct {
    const char *name, *contents;
} FILES[] = {
    {"cobolsql.ini", "format = line\n"
                     "encoding = cp1252\n"
                     "[orders]\n"
                     "xfd = D: DATE=YYYYMMDD; T: DATE=HHNNSS; TS: DATE=YYYYMMDDHHNNSSTT\n"
                     "[sales]\n"
                     "layout = sales.cbl\n"
                     "xfd = SOLD: SUBTABLE=weekly\n"
                     "[damaged]\n"
                     "xfd = D: DATE=YYYYMMDD\n"},
    {"views.sql", "CREATE VIEW recent AS SELECT id, d FROM orders WHERE d >= '2024-01-01';\n"},
    {"orders.cpy", "       01  ORDER-RECORD.\n"
                   "           05  ID        PIC 9(4).\n"
                   "           05  CUSTOMER  PIC X(10).\n"
                   "           05  D         PIC 9(8).\n"
                   "           05  T         PIC 9(6).\n"
                   "           05  TS        PIC 9(16).\n"
                   "           05  AMT       PIC S9(16)V99 SIGN LEADING SEPARATE.\n"
                   "           05  PRICE     PIC S9(3)V99 SIGN LEADING SEPARATE.\n"
                   "           05  RATE      PIC SV99 SIGN LEADING SEPARATE.\n"
                   "           05  QTY       PIC S9(9) SIGN LEADING SEPARATE.\n"},
    {"orders.dat", "0001M\374ller \200  "
                   "202402292359592024022923595912+123456789012345678+01999+05+000000003\n"
                   "0002O'Hara    "
                   "202401310000002024013100000000-999999999999999999-12345-25-000070000\n"
                   "0003\200\200\200\200\200\200\200\200\200\200"
                   "199912311230151999123112301500+000000000000123450+10000+99+000000300\n"
                   "0004\n"},
    {"sales.cbl", "       IDENTIFICATION DIVISION.\n"
                  "       PROGRAM-ID. SALES.\n"
                  "       ENVIRONMENT DIVISION.\n"
                  "       INPUT-OUTPUT SECTION.\n"
                  "       FILE-CONTROL.\n"
                  "           SELECT SALES ASSIGN TO \"sales.dat\"\n"
                  "               ORGANIZATION INDEXED RECORD KEY SHOP.\n"
                  "       DATA DIVISION.\n"
                  "       FILE SECTION.\n"
                  "       FD  SALES.\n"
                  "       01  SALE.\n"
                  "           05  SHOP   PIC XX.\n"
                  "           05  WEEKS  PIC 9.\n"
                  "           05  SOLD   PIC 99 OCCURS 0 TO 3 DEPENDING ON WEEKS.\n"
                  "           05  CLERK  PIC XXX.\n"},
    {"sales.dat", "N13102030ANN\nS2140BOB\n"},
    {"damaged.cpy", "       01  DAMAGED-RECORD.\n"
                    "           05  ID  PIC 9.\n"
                    "           05  D   PIC 9(8).\n"},
    {"damaged.dat", "120240101\n220240230\n320240301\n"},
};

static bool write_file(const char *name, const char *contents) {
    FILE *file = fopen(name, "wb");
    if (!file)
        return false;
    bool written = fputs(contents, file) >= 0;
    return fclose(file) == 0 && written;
}

bool fixture_write(void) {
    for (size_t i = 0; i < COUNT_OF(FILES); i++)
        if (!write_file(FILES[i].name, FILES[i].contents)) {
            perror(FILES[i].name);
            return false;
        }
    return true;
}
