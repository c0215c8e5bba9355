\ An island plans a day of electricity: cost against carbon.
\ Variables are MWh, by day (d) and by night (n). Cost is in euros, carbon in tonnes.
Minimize multi-objectives
 cost:
  38 coal_d + 38 coal_n + 64 gas_d + 64 gas_n + 78 wind_d + 78 wind_n
  + 52 solar + 22 battery
 carbon:
  0.95 coal_d + 0.95 coal_n + 0.4 gas_d + 0.4 gas_n
Subject To
 \ The battery charges by day and gives back nine tenths by night.
 day:        coal_d + gas_d + wind_d + solar - battery = 500
 night:      coal_n + gas_n + wind_n + 0.9 battery = 300
 coal_stock: coal_d + coal_n <= 600
 pipeline:   gas_d + gas_n <= 350
 \ Spinning generators must carry a fifth of the night's load to keep the grid stable.
 stability:  coal_n + gas_n >= 60
Bounds
 wind_d <= 110
 wind_n <= 140
 solar <= 450
 battery <= 120
End
