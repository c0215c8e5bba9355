\ Grain and fuel go from two ports through a hub to two towns, on shared lorries.
\ Each commodity's balances are a network. Fuel's is disguised: it is landed in
\ tonnes, hauled in cubic metres (0.8 t) and delivered in tanks of 5 cubic metres.
Minimize multi-objectives
 cost:
  4 grain_north_hub + 3 grain_south_hub + 2 grain_hub_ash + 3 grain_hub_birch + 9 grain_north_ash
  + 5 fuel_north_hub + 4 fuel_south_hub + 9 fuel_hub_ash + 12 fuel_hub_birch + 38 fuel_south_birch
 carbon:
  3 grain_north_hub + 5 grain_south_hub + 2 grain_hub_ash + 2 grain_hub_birch + 3 grain_north_ash
  + 2 fuel_north_hub + 4 fuel_south_hub + 8 fuel_hub_ash + 8 fuel_hub_birch + 12 fuel_south_birch
Subject To
 grain_north: grain_north_hub + grain_north_ash <= 70
 fuel_north:  0.8 fuel_north_hub <= 40
 grain_south: grain_south_hub <= 60
 fuel_south:  0.8 fuel_south_hub + 4 fuel_south_birch <= 48
 grain_hub:   grain_north_hub + grain_south_hub - grain_hub_ash - grain_hub_birch = 0
 fuel_hub:    fuel_north_hub + fuel_south_hub - 5 fuel_hub_ash - 5 fuel_hub_birch = 0
 grain_ash:   grain_hub_ash + grain_north_ash >= 50
 fuel_ash:    fuel_hub_ash >= 6
 grain_birch: grain_hub_birch >= 40
 fuel_birch:  fuel_hub_birch + fuel_south_birch >= 8
 lorries:     grain_north_hub + grain_south_hub + 0.8 fuel_north_hub + 0.8 fuel_south_hub <= 130
End
