\ The worked example of Lodholz's 1965 thesis on several objectives, chapter III.
\ Its frontier is (6, 24), (18, 20), (29, 11), (32, 2).
Maximize multi-objectives
 z1:
  - 2 x1 + x2 + 30
 z2:
  2 x1 + x2 - 8
Subject To
 r1: 3 x1 - x2 >= 0
 r2: - x1 + x2 <= 4
 r3: x1 + 5 x2 <= 50
 r4: x1 + x2 <= 18
 r5: x1 - x2 <= 10
End
