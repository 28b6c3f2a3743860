10 ? "A";
20 list 15
30 go to 10:rem Kept:data Too
