begin_version
3
end_version
begin_metric
0
end_metric
5
begin_variable
ferry
-1
5
Atom at(north)
Atom at(south)
Atom at(east)
Atom at(west)
Atom at(dock)
end_variable
begin_variable
car
-1
4
Atom car-at(north)
Atom car-at(south)
Atom car-aboard()
Atom car-at(moon)
end_variable
begin_variable
deck
-1
2
Atom deck-free()
Atom deck-full()
end_variable
begin_variable
lamp
-1
2
Atom lamp-off()
Atom lamp-on()
end_variable
begin_variable
horn
-1
2
Atom silent()
Atom sounded()
end_variable
0
begin_state
4
0
0
0
0
end_state
begin_goal
2
1 1
3 1
end_goal
15
begin_operator
sail north east
0
1
0 0 0 2
1
end_operator
begin_operator
sail east north
0
1
0 0 2 0
1
end_operator
begin_operator
sail east south
0
1
0 0 2 1
1
end_operator
begin_operator
sail south east
0
1
0 0 1 2
1
end_operator
begin_operator
sail east west
0
1
0 0 2 3
1
end_operator
begin_operator
sail west east
0
1
0 0 3 2
1
end_operator
begin_operator
sail north dock
0
1
0 0 0 4
1
end_operator
begin_operator
sail dock north
0
1
0 0 4 0
1
end_operator
begin_operator
board north
1
0 0
2
0 1 0 2
0 2 0 1
1
end_operator
begin_operator
debark north
1
0 0
2
0 1 2 0
0 2 -1 0
1
end_operator
begin_operator
board south
1
0 1
2
0 1 1 2
0 2 0 1
1
end_operator
begin_operator
debark south
1
0 1
2
0 1 2 1
0 2 -1 0
1
end_operator
begin_operator
switch
0
2
0 3 -1 0
2 3 0 2 0 3 -1 1
1
end_operator
begin_operator
launch
1
2 0
1
0 1 2 3
1
end_operator
begin_operator
honk
0
1
0 4 -1 1
1
end_operator
0
