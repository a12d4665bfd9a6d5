NAME KNAPSACK
ROWS
 N cost
 L room
COLUMNS
    M1 'MARKER' 'INTORG'
    a cost -6 room 5
    b cost -5 room 4
    c cost -4 room 3
    M2 'MARKER' 'INTEND'
RHS
    rhs room 7
BOUNDS
 UP bnd a 1
 UP bnd b 1
 UP bnd c 1
ENDATA
