begin_version
3
end_version
begin_metric
0
end_metric
3
begin_variable
robot
-1
3
in the hall
in the study
in the garden
end_variable
begin_variable
key
-1
2
on the desk
in hand
end_variable
begin_variable
door
-1
2
locked
open
end_variable
0
begin_state
0
0
0
end_state
begin_goal
1
0 2
end_goal
5
begin_operator
go hall study
0
1
0 0 0 1
1
end_operator
begin_operator
go study hall
0
1
0 0 1 0
1
end_operator
begin_operator
go hall garden
1
2 1
1
0 0 0 2
1
end_operator
begin_operator
take key
1
0 1
1
0 1 0 1
1
end_operator
begin_operator
unlock door
2
0 0
1 1
1
0 2 0 1
1
end_operator
0
