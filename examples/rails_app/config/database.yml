development: &sqlite
  adapter: sqlite3
  database: db/<%= Rails.env %>.sqlite3
test: *sqlite
production: *sqlite
