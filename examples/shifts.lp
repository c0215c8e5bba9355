\ A clinic covers four parts of the day with the fewest nurses. Each shift spans
\ two parts. Several rosters tie, and tradeoff vertices lists them.
Minimize
 nurses: early + day + late + night
Subject To
 morning:   night + early >= 6
 afternoon: early + day >= 8
 evening:   day + late >= 7
 midnight:  late + night >= 3
End
