      * An order, as a mainframe keeps it. To a COBOL compiler the XFD
      * lines are comments; they tell cobolsql which numbers are dates.
       01  ORDER-RECORD.
           05  ORDER-NO      PIC 9(3).
           05  CUSTOMER      PIC X(8).
      *(( XFD DATE=YYMMDD ))
           05  ORDERED-ON    PIC 9(6)     COMP-3.
      *(( XFD DATE=HHNNSS ))
           05  ORDERED-AT    PIC 9(6)     COMP-3.
      *(( XFD DATE=YYEEE ))
           05  SHIPPED-ON    PIC 9(5)     COMP-3.
           05  AMOUNT        PIC S9(5)V99 COMP-3.
