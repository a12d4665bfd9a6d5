Maximize
 value: 6 a + 5 b + 4 c
Subject To
 room: 5 a + 4 b + 3 c <= 7
Binary
 a b c
End
