      * A freight shipment of 320 bytes. wide.py lists the same fields.
       01  SHIPMENT.
           05  WAYBILL         PIC 9(9).
           05  RETURN-OF       PIC 9(9) COMP.
           05  DEPOT           PIC X(3).
           05  SERVICE         PIC X.
      *(( XFD DATE=YYYYMMDD ))
           05  BOOKED-ON       PIC 9(8) COMP-3.
      *(( XFD DATE=YYYYMMDD ))
           05  DUE-ON          PIC 9(8).
      *(( XFD DATE=YYYYMMDD ))
           05  DELIVERED-ON    PIC 9(8).
      *(( XFD DATE=YYYYMMDDHHNNSS ))
           05  SCANNED-AT      PIC 9(14).
           05  SENDER          PIC X(32).
           05  RECEIVER        PIC X(32).
           05  QUAY            PIC X(30).
           05  PORT            PIC X(20).
           05  GOODS           PIC X(24).
           05  CONTAINER       PIC X(11).
           05  PIECES          PIC S9(4) COMP.
           05  GRAMS           PIC 9(9) COMP.
           05  FREIGHT         PIC S9(9)V99 COMP-3.
           05  DUTY            PIC S9(7)V99.
           05  DECLARED        PIC S9(15)V99 COMP-3.
           05  FUEL-RATE       PIC V9(5) COMP-3.
           05  FEE             PIC S9(7)V99 COMP-3 OCCURS 14.
           05  MARK            PIC X(4) OCCURS 4.
