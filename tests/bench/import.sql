CREATE TABLE readings(reading_no INTEGER, compare_no INTEGER, taken_on DATE, billed_on DATE, tariff VARCHAR(4),
                      units INTEGER, charge REAL, standing REAL, street VARCHAR(36));
.import --csv readings.csv readings
-- CSV has no NULL.
UPDATE readings SET billed_on = NULL WHERE billed_on = '';
