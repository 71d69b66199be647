# needs: matrix
require "rtr"
require "matrix"

# The true claims of matrix.rb, each broken in one place.
RTR.var_type Matrix, :@column_count, 'Integer n { n >= 0 }'
RTR.var_type Matrix, :@rows, 'Array<Array<Integer> row { row.size == @column_count }>'
RTR.var_type Vector, :@elements, 'Array<Integer>'

# fails: Matrix#empty?  by: Matrix.empty(1, 0).empty?
RTR.type Matrix, :empty?, '() -> %bool r { r == (row_count == 0) }'

# fails: Matrix#[]  by: Matrix[[1]][-1, 0]
RTR.type Matrix, :[], '(Integer i, Integer j) -> Integer or nil r { r.nil? != (0 <= i < row_count && -column_count <= j < column_count) }'

# fails: Matrix#trace  by: Matrix[[1, 0], [0, 1]].trace
RTR.type Matrix, :trace, '() -> Integer r { r == @rows[0][0] if row_count >= 1 }', raises: [ExceptionForMatrix::ErrDimensionMismatch]

# fails: Matrix#transpose  by: Matrix[[1, 2]].transpose
RTR.type Matrix, :transpose, '() -> Matrix r { r.row_count == row_count && r.column_count == row_count }'

# fails: Matrix#+  by: Matrix[[1]] + Matrix[[1, 2]]
RTR.type Matrix, :+, '(Matrix m { m.row_count == row_count }) -> Matrix r { r.row_count == row_count && r.column_count == column_count }', raises: []

# fails: Matrix#first_minor  by: Matrix[[1]].first_minor(0, 0)
RTR.type Matrix, :first_minor, '(Integer i, Integer j) -> Matrix r { r.row_count == row_count - 1 && r.column_count == column_count }'

# fails: Matrix.zero  by: Matrix.zero(0, 1)
RTR.type Matrix, 'self.zero', '(Integer m { m >= 0 }, Integer n { n >= 0 }) -> Matrix r { r.row_count == m && r.column_count == m }'

# fails: Matrix.empty  by: Matrix.empty(1, 0)
RTR.type Matrix, 'self.empty', '(Integer m, Integer n) -> Matrix r { r.empty? && r.row_count == 0 && r.column_count == n }'

# fails: Vector#inner_product  by: Vector[1].inner_product(Vector[1])
RTR.type Vector, :inner_product, '(Vector v { v.size == size }) -> Integer r { r == 0 if size <= 1 }', raises: []

# fails: Vector#+  by: Vector[1] + Vector[1]
RTR.type Vector, :+, '(Vector v) -> Vector r { r.size > size && r.size == v.size }'

# fails: Vector#zero?  by: Vector[-1].zero?
RTR.type Vector, :zero?, '() -> %bool r { r == @elements.all? { |e| e <= 0 } }'
