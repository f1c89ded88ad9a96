begin_version
3
end_version
begin_metric
1
end_metric
10
begin_variable
var0
-1
2
(free a)
(not (free a))
end_variable
begin_variable
var1
-1
2
(free b)
(not (free b))
end_variable
begin_variable
var2
-1
2
(free c)
(not (free c))
end_variable
begin_variable
var3
-1
2
(free d)
(not (free d))
end_variable
begin_variable
var4
-1
2
(free e)
(not (free e))
end_variable
begin_variable
var5
-1
2
(held a)
(not (held a))
end_variable
begin_variable
var6
-1
2
(held b)
(not (held b))
end_variable
begin_variable
var7
-1
2
(held c)
(not (held c))
end_variable
begin_variable
var8
-1
2
(held d)
(not (held d))
end_variable
begin_variable
var9
-1
2
(held e)
(not (held e))
end_variable
0
begin_state
1
1
0
0
0
0
0
1
1
1
end_state
begin_goal
2
8 0
9 0
end_goal
6
begin_operator
slide a c
0
4
0 0 -1 0
0 2 0 1
0 5 0 1
0 7 -1 0
1
end_operator
begin_operator
slide b c
0
4
0 1 -1 0
0 2 0 1
0 6 0 1
0 7 -1 0
2
end_operator
begin_operator
slide c d
0
4
0 2 -1 0
0 3 0 1
0 7 0 1
0 8 -1 0
1
end_operator
begin_operator
slide c e
0
4
0 2 -1 0
0 4 0 1
0 7 0 1
0 9 -1 0
5
end_operator
begin_operator
slide d c
0
4
0 2 0 1
0 3 -1 0
0 7 -1 0
0 8 0 1
1
end_operator
begin_operator
slide d e
0
4
0 3 -1 0
0 4 0 1
0 8 0 1
0 9 -1 0
1
end_operator
0
