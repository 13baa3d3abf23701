Maximize
 profit: 3 jam + 2 tea
Subject To
 shelf: jam + tea <= 4
 sugar: jam + 3 tea <= 7
 order: tea >= 0.5
Bounds
 jam <= 3
End
