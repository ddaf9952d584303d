NAME          FIXED
ROWS
 N  COST
 G  MY ROW
COLUMNS
    MY COL    COST               1.5   MY ROW              2.
RHS
              MY ROW              3.
BOUNDS
 UP BND       MY COL             -2.
ENDATA
