begin_version
3
end_version
begin_metric
0
end_metric
48
begin_variable
bit0
-1
2
clear
set
end_variable
begin_variable
bit1
-1
2
clear
set
end_variable
begin_variable
bit2
-1
2
clear
set
end_variable
begin_variable
bit3
-1
2
clear
set
end_variable
begin_variable
bit4
-1
2
clear
set
end_variable
begin_variable
bit5
-1
2
clear
set
end_variable
begin_variable
bit6
-1
2
clear
set
end_variable
begin_variable
bit7
-1
2
clear
set
end_variable
begin_variable
bit8
-1
2
clear
set
end_variable
begin_variable
bit9
-1
2
clear
set
end_variable
begin_variable
bit10
-1
2
clear
set
end_variable
begin_variable
bit11
-1
2
clear
set
end_variable
begin_variable
bit12
-1
2
clear
set
end_variable
begin_variable
bit13
-1
2
clear
set
end_variable
begin_variable
bit14
-1
2
clear
set
end_variable
begin_variable
bit15
-1
2
clear
set
end_variable
begin_variable
bit16
-1
2
clear
set
end_variable
begin_variable
bit17
-1
2
clear
set
end_variable
begin_variable
bit18
-1
2
clear
set
end_variable
begin_variable
bit19
-1
2
clear
set
end_variable
begin_variable
bit20
-1
2
clear
set
end_variable
begin_variable
bit21
-1
2
clear
set
end_variable
begin_variable
bit22
-1
2
clear
set
end_variable
begin_variable
bit23
-1
2
clear
set
end_variable
begin_variable
bit24
-1
2
clear
set
end_variable
begin_variable
bit25
-1
2
clear
set
end_variable
begin_variable
bit26
-1
2
clear
set
end_variable
begin_variable
bit27
-1
2
clear
set
end_variable
begin_variable
bit28
-1
2
clear
set
end_variable
begin_variable
bit29
-1
2
clear
set
end_variable
begin_variable
bit30
-1
2
clear
set
end_variable
begin_variable
bit31
-1
2
clear
set
end_variable
begin_variable
bit32
-1
2
clear
set
end_variable
begin_variable
bit33
-1
2
clear
set
end_variable
begin_variable
bit34
-1
2
clear
set
end_variable
begin_variable
bit35
-1
2
clear
set
end_variable
begin_variable
bit36
-1
2
clear
set
end_variable
begin_variable
bit37
-1
2
clear
set
end_variable
begin_variable
bit38
-1
2
clear
set
end_variable
begin_variable
bit39
-1
2
clear
set
end_variable
begin_variable
bit40
-1
2
clear
set
end_variable
begin_variable
bit41
-1
2
clear
set
end_variable
begin_variable
bit42
-1
2
clear
set
end_variable
begin_variable
bit43
-1
2
clear
set
end_variable
begin_variable
bit44
-1
2
clear
set
end_variable
begin_variable
bit45
-1
2
clear
set
end_variable
begin_variable
bit46
-1
2
clear
set
end_variable
begin_variable
bit47
-1
2
clear
set
end_variable
0
begin_state
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
0
end_state
begin_goal
1
47 1
end_goal
48
begin_operator
carry-into bit0
0
1
0 0 0 1
1
end_operator
begin_operator
carry-into bit1
0
2
0 0 1 0
0 1 0 1
1
end_operator
begin_operator
carry-into bit2
0
3
0 0 1 0
0 1 1 0
0 2 0 1
1
end_operator
begin_operator
carry-into bit3
0
4
0 0 1 0
0 1 1 0
0 2 1 0
0 3 0 1
1
end_operator
begin_operator
carry-into bit4
0
5
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 0 1
1
end_operator
begin_operator
carry-into bit5
0
6
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 0 1
1
end_operator
begin_operator
carry-into bit6
0
7
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 0 1
1
end_operator
begin_operator
carry-into bit7
0
8
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 0 1
1
end_operator
begin_operator
carry-into bit8
0
9
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 0 1
1
end_operator
begin_operator
carry-into bit9
0
10
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 0 1
1
end_operator
begin_operator
carry-into bit10
0
11
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 0 1
1
end_operator
begin_operator
carry-into bit11
0
12
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 0 1
1
end_operator
begin_operator
carry-into bit12
0
13
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 0 1
1
end_operator
begin_operator
carry-into bit13
0
14
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 0 1
1
end_operator
begin_operator
carry-into bit14
0
15
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 0 1
1
end_operator
begin_operator
carry-into bit15
0
16
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 0 1
1
end_operator
begin_operator
carry-into bit16
0
17
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 0 1
1
end_operator
begin_operator
carry-into bit17
0
18
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 0 1
1
end_operator
begin_operator
carry-into bit18
0
19
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 0 1
1
end_operator
begin_operator
carry-into bit19
0
20
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 0 1
1
end_operator
begin_operator
carry-into bit20
0
21
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 0 1
1
end_operator
begin_operator
carry-into bit21
0
22
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 0 1
1
end_operator
begin_operator
carry-into bit22
0
23
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 0 1
1
end_operator
begin_operator
carry-into bit23
0
24
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 0 1
1
end_operator
begin_operator
carry-into bit24
0
25
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 0 1
1
end_operator
begin_operator
carry-into bit25
0
26
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 0 1
1
end_operator
begin_operator
carry-into bit26
0
27
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 0 1
1
end_operator
begin_operator
carry-into bit27
0
28
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 0 1
1
end_operator
begin_operator
carry-into bit28
0
29
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 0 1
1
end_operator
begin_operator
carry-into bit29
0
30
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 0 1
1
end_operator
begin_operator
carry-into bit30
0
31
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 0 1
1
end_operator
begin_operator
carry-into bit31
0
32
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 1 0
0 31 0 1
1
end_operator
begin_operator
carry-into bit32
0
33
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 1 0
0 31 1 0
0 32 0 1
1
end_operator
begin_operator
carry-into bit33
0
34
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 1 0
0 31 1 0
0 32 1 0
0 33 0 1
1
end_operator
begin_operator
carry-into bit34
0
35
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 1 0
0 31 1 0
0 32 1 0
0 33 1 0
0 34 0 1
1
end_operator
begin_operator
carry-into bit35
0
36
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 1 0
0 31 1 0
0 32 1 0
0 33 1 0
0 34 1 0
0 35 0 1
1
end_operator
begin_operator
carry-into bit36
0
37
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 1 0
0 31 1 0
0 32 1 0
0 33 1 0
0 34 1 0
0 35 1 0
0 36 0 1
1
end_operator
begin_operator
carry-into bit37
0
38
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 1 0
0 31 1 0
0 32 1 0
0 33 1 0
0 34 1 0
0 35 1 0
0 36 1 0
0 37 0 1
1
end_operator
begin_operator
carry-into bit38
0
39
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 1 0
0 31 1 0
0 32 1 0
0 33 1 0
0 34 1 0
0 35 1 0
0 36 1 0
0 37 1 0
0 38 0 1
1
end_operator
begin_operator
carry-into bit39
0
40
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 1 0
0 31 1 0
0 32 1 0
0 33 1 0
0 34 1 0
0 35 1 0
0 36 1 0
0 37 1 0
0 38 1 0
0 39 0 1
1
end_operator
begin_operator
carry-into bit40
0
41
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 1 0
0 31 1 0
0 32 1 0
0 33 1 0
0 34 1 0
0 35 1 0
0 36 1 0
0 37 1 0
0 38 1 0
0 39 1 0
0 40 0 1
1
end_operator
begin_operator
carry-into bit41
0
42
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 1 0
0 31 1 0
0 32 1 0
0 33 1 0
0 34 1 0
0 35 1 0
0 36 1 0
0 37 1 0
0 38 1 0
0 39 1 0
0 40 1 0
0 41 0 1
1
end_operator
begin_operator
carry-into bit42
0
43
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 1 0
0 31 1 0
0 32 1 0
0 33 1 0
0 34 1 0
0 35 1 0
0 36 1 0
0 37 1 0
0 38 1 0
0 39 1 0
0 40 1 0
0 41 1 0
0 42 0 1
1
end_operator
begin_operator
carry-into bit43
0
44
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 1 0
0 31 1 0
0 32 1 0
0 33 1 0
0 34 1 0
0 35 1 0
0 36 1 0
0 37 1 0
0 38 1 0
0 39 1 0
0 40 1 0
0 41 1 0
0 42 1 0
0 43 0 1
1
end_operator
begin_operator
carry-into bit44
0
45
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 1 0
0 31 1 0
0 32 1 0
0 33 1 0
0 34 1 0
0 35 1 0
0 36 1 0
0 37 1 0
0 38 1 0
0 39 1 0
0 40 1 0
0 41 1 0
0 42 1 0
0 43 1 0
0 44 0 1
1
end_operator
begin_operator
carry-into bit45
0
46
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 1 0
0 31 1 0
0 32 1 0
0 33 1 0
0 34 1 0
0 35 1 0
0 36 1 0
0 37 1 0
0 38 1 0
0 39 1 0
0 40 1 0
0 41 1 0
0 42 1 0
0 43 1 0
0 44 1 0
0 45 0 1
1
end_operator
begin_operator
carry-into bit46
0
47
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 1 0
0 31 1 0
0 32 1 0
0 33 1 0
0 34 1 0
0 35 1 0
0 36 1 0
0 37 1 0
0 38 1 0
0 39 1 0
0 40 1 0
0 41 1 0
0 42 1 0
0 43 1 0
0 44 1 0
0 45 1 0
0 46 0 1
1
end_operator
begin_operator
carry-into bit47
0
48
0 0 1 0
0 1 1 0
0 2 1 0
0 3 1 0
0 4 1 0
0 5 1 0
0 6 1 0
0 7 1 0
0 8 1 0
0 9 1 0
0 10 1 0
0 11 1 0
0 12 1 0
0 13 1 0
0 14 1 0
0 15 1 0
0 16 1 0
0 17 1 0
0 18 1 0
0 19 1 0
0 20 1 0
0 21 1 0
0 22 1 0
0 23 1 0
0 24 1 0
0 25 1 0
0 26 1 0
0 27 1 0
0 28 1 0
0 29 1 0
0 30 1 0
0 31 1 0
0 32 1 0
0 33 1 0
0 34 1 0
0 35 1 0
0 36 1 0
0 37 1 0
0 38 1 0
0 39 1 0
0 40 1 0
0 41 1 0
0 42 1 0
0 43 1 0
0 44 1 0
0 45 1 0
0 46 1 0
0 47 0 1
1
end_operator
0
