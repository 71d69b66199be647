# frozen_string_literal: true

desc "Rewrite the tables of codes and assumptions in docs/ from the enums in rust/ir"
task tables: :compile do
  require_relative "tables"
  Tables::PAGES.each { |page| File.write(page, Tables.fresh(page)) }
end
