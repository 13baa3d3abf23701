Model status
Optimal

# Primal solution values
Feasible
Objective 11
# Columns 2
jam 3
tea 1
# Rows 3
shelf 4
sugar 6
order 1

# Dual solution values
Feasible
# Columns 2
jam 1
tea 0
# Rows 3
shelf 2
sugar 0
order 0

# Basis
HiGHS_basis_file v2
Valid
# Columns 2
jam 2
tea 1
# Rows 3
shelf 2
sugar 1
order 1
