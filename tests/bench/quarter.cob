      * The date-range report, as a COBOL shop would write it.
       IDENTIFICATION DIVISION.
       PROGRAM-ID. QUARTER.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT READINGS ASSIGN "readings.dat"
               ORGANIZATION SEQUENTIAL FILE STATUS READ-STATUS.
       DATA DIVISION.
       FILE SECTION.
       FD  READINGS.
       COPY "readings.cpy".
       WORKING-STORAGE SECTION.
       01  READ-STATUS         PIC XX.
       01  MATCHES             PIC 9(9) COMP-5 VALUE 0.
       01  ALL-UNITS           PIC S9(15) COMP-3 VALUE 0.
       01  ALL-CHARGES         PIC S9(15)V99 COMP-3 VALUE 0.
       01  SHOWN-MATCHES       PIC Z(8)9.
       01  SHOWN-UNITS         PIC -(15)9.
       01  SHOWN-CHARGES       PIC -(15)9.99.
       PROCEDURE DIVISION.
           OPEN INPUT READINGS
           READ READINGS
           PERFORM UNTIL READ-STATUS NOT = "00"
               IF TAKEN-ON >= 20230401 AND TAKEN-ON <= 20230630
                   ADD 1 TO MATCHES
                   ADD UNITS TO ALL-UNITS
                   ADD CHARGE TO ALL-CHARGES
               END-IF
               READ READINGS
           END-PERFORM
           CLOSE READINGS
           MOVE MATCHES TO SHOWN-MATCHES
           MOVE ALL-UNITS TO SHOWN-UNITS
           MOVE ALL-CHARGES TO SHOWN-CHARGES
           DISPLAY FUNCTION TRIM(SHOWN-MATCHES) "|"
               FUNCTION TRIM(SHOWN-UNITS) "|"
               FUNCTION TRIM(SHOWN-CHARGES)
           STOP RUN.
