NAME rows
ROWS
 N a
 N b
 L r
COLUMNS
 x a 1 b -1
 x r 3
RHS
 rhs r 2
ENDATA
