      * A club's member, of 100 bytes and all DISPLAY, so that it can be
      * a line too. slow.py lists the same fields.
       01  MEMBER.
           05  MEMBER-NO       PIC 9(8).
           05  DUES            PIC 9(4) OCCURS 6.
           05  TOWN            PIC X(28).
           05  FULL-NAME       PIC X(40).
