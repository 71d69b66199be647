# frozen_string_literal: true

require "rbconfig"
require "shellwords"

# RubyGems expects a Makefile. The solver and Z3 must lie beside the gem's Ruby files, so the builder installs it all.
build = [RbConfig.ruby, "-r", File.expand_path("builder.rb", __dir__), "-e", "RTR::Builder.compile_and_tidy"]

File.write("Makefile", <<~MAKEFILE)
  .PHONY: all install clean

  all:
  \t#{build.shelljoin.gsub("$", "$$")}

  install clean:
MAKEFILE
