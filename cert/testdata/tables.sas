begin_version
3
end_version
begin_metric
1
end_metric
13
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
2
Atom is(v2, x0)
Atom is(v2, x1)
end_variable
begin_variable
var3
-1
2
Atom is(v3, x0)
Atom is(v3, x1)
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
-1
2
Atom is(v5, x0)
Atom is(v5, x1)
end_variable
begin_variable
var6
-1
2
Atom is(v6, x0)
Atom is(v6, x1)
end_variable
begin_variable
var7
-1
2
Atom is(v7, x0)
Atom is(v7, x1)
end_variable
begin_variable
var8
-1
2
Atom is(v8, x0)
Atom is(v8, x1)
end_variable
begin_variable
var9
-1
2
Atom is(v9, x0)
Atom is(v9, x1)
end_variable
begin_variable
var10
-1
2
Atom is(v10, x0)
Atom is(v10, x1)
end_variable
begin_variable
var11
-1
2
Atom is(v11, x0)
Atom is(v11, x1)
end_variable
begin_variable
var12
-1
2
Atom is(v12, x0)
Atom is(v12, x1)
end_variable
6
begin_mutex_group
2
0 0
1 0
end_mutex_group
begin_mutex_group
2
6 0
3 0
end_mutex_group
begin_mutex_group
2
2 0
3 0
end_mutex_group
begin_mutex_group
2
4 0
5 0
end_mutex_group
begin_mutex_group
3
6 0
7 0
8 0
end_mutex_group
begin_mutex_group
4
9 0
10 0
11 0
12 0
end_mutex_group
begin_state
0
1
1
0
1
0
1
0
1
1
1
1
0
end_state
begin_goal
2
6 0
2 0
end_goal
22
begin_operator
op0
3
12 0
7 0
0 0
2
0 0 -1 1
0 1 -1 0
3
end_operator
begin_operator
op1
4
4 0
6 0
11 0
0 0
4
0 10 -1 0
0 11 -1 1
0 0 -1 1
0 1 -1 0
2
end_operator
begin_operator
op2
1
11 0
5
0 6 -1 1
0 7 -1 1
0 8 -1 0
0 2 -1 1
0 3 -1 0
1
end_operator
begin_operator
op3
3
2 0
10 0
5 0
4
0 10 -1 1
0 12 -1 0
0 4 -1 0
0 5 -1 1
1
end_operator
begin_operator
op4
1
3 0
6
0 9 -1 0
0 10 -1 1
0 11 -1 1
0 12 -1 1
0 2 -1 0
0 3 -1 1
1
end_operator
begin_operator
op5
2
8 0
0 0
4
0 7 -1 0
0 8 -1 1
0 0 -1 1
0 1 -1 0
2
end_operator
begin_operator
op6
3
4 0
1 0
7 0
4
0 0 -1 0
0 1 -1 1
0 6 -1 0
0 7 -1 1
3
end_operator
begin_operator
op7
1
9 0
4
0 2 -1 0
0 3 -1 1
0 9 -1 1
0 10 -1 0
1
end_operator
begin_operator
op8
2
12 0
8 0
4
0 11 -1 0
0 12 -1 1
0 7 -1 0
0 8 -1 1
5
end_operator
begin_operator
op9
2
12 0
2 0
3
0 6 -1 0
0 7 -1 1
0 8 -1 1
4
end_operator
begin_operator
op10
3
2 0
10 0
1 0
4
0 10 -1 1
0 12 -1 0
0 0 -1 0
0 1 -1 1
3
end_operator
begin_operator
op11
3
10 0
8 0
0 0
4
0 7 -1 0
0 8 -1 1
0 0 -1 1
0 1 -1 0
1
end_operator
begin_operator
op12
2
3 0
0 0
5
0 6 -1 1
0 7 -1 0
0 8 -1 1
0 0 -1 1
0 1 -1 0
1
end_operator
begin_operator
op13
3
5 0
7 0
10 0
4
0 7 -1 1
0 8 -1 0
0 10 -1 1
0 11 -1 0
3
end_operator
begin_operator
op14
3
6 0
12 0
5 0
4
0 2 -1 0
0 3 -1 1
0 4 -1 0
0 5 -1 1
3
end_operator
begin_operator
op15
3
2 0
6 0
0 0
4
0 6 -1 1
0 8 -1 0
0 0 -1 1
0 1 -1 0
4
end_operator
begin_operator
op16
2
8 0
9 0
4
0 7 -1 0
0 8 -1 1
0 9 -1 1
0 11 -1 0
2
end_operator
begin_operator
op17
1
9 0
4
0 4 -1 0
0 5 -1 1
0 9 -1 1
0 11 -1 0
5
end_operator
begin_operator
op18
2
2 0
1 0
4
0 2 -1 1
0 3 -1 0
0 0 -1 0
0 1 -1 1
5
end_operator
begin_operator
op19
3
6 0
4 0
3 0
2
0 2 -1 0
0 3 -1 1
0
end_operator
begin_operator
op20
0
2
0 4 -1 1
0 5 -1 0
4
end_operator
begin_operator
op21
1
1 0
6
0 9 -1 0
0 10 -1 1
0 11 -1 1
0 12 -1 1
0 0 -1 0
0 1 -1 1
5
end_operator
0
