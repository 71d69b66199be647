# needs: matrix
require "rtr"
require "matrix"

# The matrix gem (0.4), on matrices and vectors of Integers.
RTR.var_type Matrix, :@column_count, 'Integer n { n >= 0 }'
RTR.var_type Matrix, :@rows, 'Array<Array<Integer> row { row.size == @column_count }>'
RTR.var_type Vector, :@elements, 'Array<Integer>'

# holds: Matrix#empty?
RTR.type Matrix, :empty?, '() -> %bool r { r == (row_count * column_count == 0) }'

# holds: Matrix#[]
RTR.type Matrix, :[], '(Integer i, Integer j) -> Integer or nil r { r.nil? != (-row_count <= i < row_count && -column_count <= j < column_count) }'

# holds: Matrix#trace
RTR.type Matrix, :trace, '() -> Integer r { r == @rows[0][0] if row_count == 1 }', raises: [ExceptionForMatrix::ErrDimensionMismatch]

# holds: Matrix#transpose
RTR.type Matrix, :transpose, '() -> Matrix r { r.row_count == column_count && r.column_count == row_count }'

# holds: Matrix#+
RTR.type Matrix, :+, '(Matrix m { m.row_count == row_count && m.column_count == column_count }) -> Matrix r { r.row_count == row_count && r.column_count == column_count }', raises: []

# Given a block, it answers with the matrix.
# fails: Matrix#row  by: Matrix[[1]].row(0) { nil }
RTR.type Matrix, :row, '(Integer i { 0 <= i < row_count }) -> Vector r { r.size == column_count }'

# not yet proved: Matrix#first_minor
RTR.type Matrix, :first_minor, '(Integer i, Integer j) -> Matrix r { r.row_count == row_count - 1 && r.column_count == column_count - 1 }', timeout: 1

# holds: Matrix.zero
RTR.type Matrix, 'self.zero', '(Integer m { m >= 0 }, Integer n { n >= 0 }) -> Matrix r { r.row_count == m && r.column_count == n }'

# holds: Matrix.empty
RTR.type Matrix, 'self.empty', '(Integer m, Integer n) -> Matrix r { r.empty? && r.row_count == m && r.column_count == n }'

# holds: Vector#inner_product
RTR.type Vector, :inner_product, '(Vector v { v.size == size }) -> Integer r { r == 0 if size == 0 }', raises: []

# holds: Vector#+
RTR.type Vector, :+, '(Vector v) -> Vector r { r.size == size && r.size == v.size }'

# holds: Vector#zero?
RTR.type Vector, :zero?, '() -> %bool r { r == @elements.all? { |e| e == 0 } }'
