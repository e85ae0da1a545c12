      * A meter reading of 80 bytes. narrow.py and hardwired.c hold
      * the same offsets.
       01  READING.
           05  READING-NO      PIC 9(8).
           05  COMPARE-NO      PIC 9(9) COMP.
      *(( XFD DATE=YYYYMMDD ))
           05  TAKEN-ON        PIC 9(8).
      *(( XFD DATE=YYYYMMDD ))
           05  BILLED-ON       PIC 9(8) COMP-3.
           05  TARIFF          PIC X(4).
           05  UNITS           PIC S9(7) COMP-3.
           05  CHARGE          PIC S9(7)V99 COMP-3.
           05  STANDING        PIC 9(4)V99.
           05  STREET          PIC X(36).
