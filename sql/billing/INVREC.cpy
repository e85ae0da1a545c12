      * ONE RECORD FOR EACH INVOICE. PAID-DATE IS ZERO UNTIL IT IS PAID.
       01  INVOICE-RECORD.
           05  INV-NO        PIC 9(6).
           05  INV-CUST-NO   PIC 9(4).
           05  INV-DATE      PIC 9(6)      COMP-3.
           05  PAID-DATE     PIC 9(5)      COMP-3.
           05  AMOUNT        PIC S9(7)V99  COMP-3.
           05  FILLER        PIC X(8).
