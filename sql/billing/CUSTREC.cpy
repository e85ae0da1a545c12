      * ONE RECORD FOR EACH CUSTOMER.
       01  CUSTOMER-RECORD.
           05  CUST-NO       PIC 9(4).
           05  CUST-NAME     PIC X(16).
           05  OPENED-DATE   PIC 9(8)      COMP-3.
           05  FILLER        PIC X(5).
