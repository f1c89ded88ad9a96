begin_version
3
end_version
begin_metric
0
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
5
begin_mutex_group
2
0 0
1 0
end_mutex_group
begin_mutex_group
2
2 0
3 0
end_mutex_group
begin_mutex_group
2
3 0
4 0
end_mutex_group
begin_mutex_group
2
4 0
5 0
end_mutex_group
begin_mutex_group
2
6 0
7 0
end_mutex_group
begin_state
0
1
0
1
1
0
1
0
end_state
begin_goal
4
1 0
3 0
5 0
7 0
end_goal
24
begin_operator
flip
3
2 0
4 0
6 0
6
0 2 -1 1
0 3 -1 0
0 4 -1 1
0 5 -1 0
0 6 -1 1
0 7 -1 0
1
end_operator
begin_operator
flip
3
3 0
4 0
6 0
6
0 2 -1 0
0 3 -1 1
0 4 -1 1
0 5 -1 0
0 6 -1 1
0 7 -1 0
1
end_operator
begin_operator
flip
3
2 0
5 0
6 0
6
0 2 -1 1
0 3 -1 0
0 4 -1 0
0 5 -1 1
0 6 -1 1
0 7 -1 0
1
end_operator
begin_operator
flip
3
3 0
5 0
6 0
6
0 2 -1 0
0 3 -1 1
0 4 -1 0
0 5 -1 1
0 6 -1 1
0 7 -1 0
1
end_operator
begin_operator
flip
3
2 0
4 0
7 0
6
0 2 -1 1
0 3 -1 0
0 4 -1 1
0 5 -1 0
0 6 -1 0
0 7 -1 1
1
end_operator
begin_operator
flip
3
3 0
4 0
7 0
6
0 2 -1 0
0 3 -1 1
0 4 -1 1
0 5 -1 0
0 6 -1 0
0 7 -1 1
1
end_operator
begin_operator
flip
3
2 0
5 0
7 0
6
0 2 -1 1
0 3 -1 0
0 4 -1 0
0 5 -1 1
0 6 -1 0
0 7 -1 1
1
end_operator
begin_operator
flip
3
3 0
5 0
7 0
6
0 2 -1 0
0 3 -1 1
0 4 -1 0
0 5 -1 1
0 6 -1 0
0 7 -1 1
1
end_operator
begin_operator
flip
3
0 0
4 0
2 0
6
0 0 -1 1
0 1 -1 0
0 4 -1 1
0 5 -1 0
0 2 -1 1
0 3 -1 0
1
end_operator
begin_operator
flip
3
1 0
4 0
2 0
6
0 0 -1 0
0 1 -1 1
0 4 -1 1
0 5 -1 0
0 2 -1 1
0 3 -1 0
1
end_operator
begin_operator
flip
3
0 0
5 0
2 0
6
0 0 -1 1
0 1 -1 0
0 4 -1 0
0 5 -1 1
0 2 -1 1
0 3 -1 0
1
end_operator
begin_operator
flip
3
1 0
5 0
2 0
6
0 0 -1 0
0 1 -1 1
0 4 -1 0
0 5 -1 1
0 2 -1 1
0 3 -1 0
1
end_operator
begin_operator
flip
3
0 0
4 0
3 0
6
0 0 -1 1
0 1 -1 0
0 4 -1 1
0 5 -1 0
0 2 -1 0
0 3 -1 1
1
end_operator
begin_operator
flip
3
1 0
4 0
3 0
6
0 0 -1 0
0 1 -1 1
0 4 -1 1
0 5 -1 0
0 2 -1 0
0 3 -1 1
1
end_operator
begin_operator
flip
3
0 0
5 0
3 0
6
0 0 -1 1
0 1 -1 0
0 4 -1 0
0 5 -1 1
0 2 -1 0
0 3 -1 1
1
end_operator
begin_operator
flip
3
1 0
5 0
3 0
6
0 0 -1 0
0 1 -1 1
0 4 -1 0
0 5 -1 1
0 2 -1 0
0 3 -1 1
1
end_operator
begin_operator
flip
3
2 0
0 0
6 0
6
0 2 -1 1
0 3 -1 0
0 0 -1 1
0 1 -1 0
0 6 -1 1
0 7 -1 0
1
end_operator
begin_operator
flip
3
3 0
0 0
6 0
6
0 2 -1 0
0 3 -1 1
0 0 -1 1
0 1 -1 0
0 6 -1 1
0 7 -1 0
1
end_operator
begin_operator
flip
3
2 0
1 0
6 0
6
0 2 -1 1
0 3 -1 0
0 0 -1 0
0 1 -1 1
0 6 -1 1
0 7 -1 0
1
end_operator
begin_operator
flip
3
3 0
1 0
6 0
6
0 2 -1 0
0 3 -1 1
0 0 -1 0
0 1 -1 1
0 6 -1 1
0 7 -1 0
1
end_operator
begin_operator
flip
3
2 0
0 0
7 0
6
0 2 -1 1
0 3 -1 0
0 0 -1 1
0 1 -1 0
0 6 -1 0
0 7 -1 1
1
end_operator
begin_operator
flip
3
3 0
0 0
7 0
6
0 2 -1 0
0 3 -1 1
0 0 -1 1
0 1 -1 0
0 6 -1 0
0 7 -1 1
1
end_operator
begin_operator
flip
3
2 0
1 0
7 0
6
0 2 -1 1
0 3 -1 0
0 0 -1 0
0 1 -1 1
0 6 -1 0
0 7 -1 1
1
end_operator
begin_operator
flip
3
3 0
1 0
7 0
6
0 2 -1 0
0 3 -1 1
0 0 -1 0
0 1 -1 1
0 6 -1 0
0 7 -1 1
1
end_operator
0
