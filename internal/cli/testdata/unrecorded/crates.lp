Minimize multi-objectives
 profit:
  3 small + 4 large
 jobs:
  4 small + large
Subject To
 wood: 2 small + 3 large <= 13
 hours: 3 small + large <= 11
 orders: small + large >= 1
General
 small large
End
