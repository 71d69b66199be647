# needs: matrix
require "rtr"
require "matrix"

# The true claims of matrix_shapes.rb, each broken in one place.
RTR.var_type Matrix, :@column_count, 'Integer n { n >= 0 }'
RTR.var_type Matrix, :@rows, 'Array<Array<Integer> row { row.size == @column_count }>'
RTR.var_type Vector, :@elements, 'Array<Integer>'

# fails: Matrix.diagonal  by: Matrix.diagonal(1)
RTR.type Matrix, 'self.diagonal', '(*Integer values) -> Matrix r { r.empty? }'

# fails: Matrix#minor  by: Matrix[[1]].minor(0, 2, 0, 1)
RTR.type Matrix, :minor, '(Integer i { 0 <= i <= row_count }, Integer rows { rows >= 0 }, Integer j { 0 <= j <= column_count }, Integer columns { columns >= 0 }) -> Matrix r { r.row_count == rows && r.column_count <= columns }'

# fails: Vector.basis  by: Vector.basis(size: 2, index: 1)
RTR.type Vector, 'self.basis', '(size: Integer n, index: Integer i) -> Vector r { r.size == n && r[0] == 1 }'

# fails: Vector#magnitude  by: Vector[0].magnitude
RTR.type Vector, :magnitude, '() -> Float r { r > 0 }', raises: []
