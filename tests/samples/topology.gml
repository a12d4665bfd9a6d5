graph [
  node [ id 0 label "A" lat 49.6 lon 6.1 ]
  node [ id 1 label "B" lat 50.1 lon 7.0 ]
  node [ id 2 label "C" lat 49.9 lon 8.2 ]
  edge [ source 0 target 1 dist 85.5 ]
  edge [ source 1 target 2 dist 90.0 ]
]
