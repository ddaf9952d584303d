NAME free
OBJSENSE
 MAX
OBJNAME gain
ROWS
 N gain
 L cap
 G floor
 E link
COLUMNS
 m 'MARKER' 'INTORG'
 x gain 3 cap 2
 m 'MARKER' 'INTEND'
 y gain 1.5D0 floor 1
 y link -1 $ remark
 z link 1
RHS
 r gain -4 cap 10
 floor 1e29
RANGES
 r cap 4 link -2
BOUNDS
 UP b x 4.5
 MI b y
 LO b z -1e30
 BV z
ENDATA
