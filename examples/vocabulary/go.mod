module vocabulary

go 1.21
