begin_version
3
end_version
begin_metric
1
end_metric
8
begin_variable
var0
-1
2
Atom is(v0, x0)
Atom is(v0, x1)
end_variable
begin_variable
var1
-1
2
Atom is(v1, x0)
Atom is(v1, x1)
end_variable
begin_variable
var2
-1
3
Atom is(v2, x0)
Atom is(v2, x1)
Atom is(v2, x2)
end_variable
begin_variable
var3
-1
3
Atom is(v3, x0)
Atom is(v3, x1)
Atom is(v3, x2)
end_variable
begin_variable
var4
-1
2
Atom is(v4, x0)
Atom is(v4, x1)
end_variable
begin_variable
var5
0
2
Atom is(v5, x0)
Atom is(v5, x1)
end_variable
begin_variable
var6
1
2
Atom is(v6, x0)
Atom is(v6, x1)
end_variable
begin_variable
var7
0
2
Atom is(v7, x0)
Atom is(v7, x1)
end_variable
0
begin_state
0
0
2
0
1
1
1
0
end_state
begin_goal
4
6 1
3 1
0 0
2 2
end_goal
15
begin_operator
op0
2
6 0
1 0
1
0 0 0 1
2
end_operator
begin_operator
op1
1
3 2
1
0 2 1 0
3
end_operator
begin_operator
op2
2
7 0
5 0
2
0 3 -1 2
0 0 0 1
1
end_operator
begin_operator
op3
2
2 0
3 0
2
0 0 1 0
0 1 1 0
5
end_operator
begin_operator
op4
0
1
0 0 1 0
1
end_operator
begin_operator
op5
1
5 0
1
0 3 1 0
3
end_operator
begin_operator
op6
0
1
0 3 2 0
4
end_operator
begin_operator
op7
2
4 1
5 0
1
0 3 2 1
0
end_operator
begin_operator
op8
0
1
0 1 0 1
0
end_operator
begin_operator
op9
1
0 1
1
0 4 -1 1
0
end_operator
begin_operator
op10
1
3 1
2
0 2 1 0
0 0 1 0
3
end_operator
begin_operator
op11
1
5 1
2
0 0 0 1
0 1 -1 0
2
end_operator
begin_operator
op12
2
7 0
4 0
1
0 0 0 1
1
end_operator
begin_operator
op13
1
1 0
2
0 4 0 1
0 3 -1 2
4
end_operator
begin_operator
op14
2
7 1
4 0
2
0 1 1 0
0 3 2 1
2
end_operator
6
begin_rule
0
5 1 0
end_rule
begin_rule
3
1 0
5 0
7 1
5 1 0
end_rule
begin_rule
1
2 0
5 1 0
end_rule
begin_rule
1
5 1
6 1 0
end_rule
begin_rule
3
3 0
1 0
5 0
6 1 0
end_rule
begin_rule
3
7 1
1 0
2 0
7 0 1
end_rule
