# needs: matrix
require "rtr"
require "matrix"

# The matrix gem (0.4): building and cutting matrices.
RTR.var_type Matrix, :@column_count, 'Integer n { n >= 0 }'
RTR.var_type Matrix, :@rows, 'Array<Array<Integer> row { row.size == @column_count }>'
RTR.var_type Vector, :@elements, 'Array<Integer>'

# holds: Matrix.diagonal
RTR.type Matrix, 'self.diagonal', '(*Integer values) -> Matrix r { r.square? }'

# holds: Matrix#minor
RTR.type Matrix, :minor, '(Integer i { 0 <= i <= row_count }, Integer rows { rows >= 0 }, Integer j { 0 <= j <= column_count }, Integer columns { columns >= 0 }) -> Matrix r { r.row_count <= rows && r.column_count <= columns }'

# holds: Vector.basis
RTR.type Vector, 'self.basis', '(size: Integer n, index: Integer i) -> Vector r { r.size == n && r[i] == 1 }'

# holds: Vector#magnitude
RTR.type Vector, :magnitude, '() -> Float r { r >= 0 }', raises: []
