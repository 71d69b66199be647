# frozen_string_literal: true

require_relative "scratch"

module RTR
  module ActiveRecord
    module Runs
      # A copy in memory of a SQLite database. The parent makes it, since SQLite may not be used across a fork, and each
      # sandbox then has its own. A database that is in memory already is its own copy.
      class SQLiteScratch < Scratch
        # Of a larger database, or one of another environment, only the schema is copied.
        MOST_BYTES = 32 << 20
        WITH_ROWS = %w[development test default_env].freeze
        SCHEMA = "SELECT sql FROM sqlite_master WHERE sql NOT NULL AND name NOT LIKE 'sqlite_%'"
        private_constant :MOST_BYTES, :WITH_ROWS, :SCHEMA

        @copies = {}

        class << self
          def for(pool)
            config = pool.db_config
            return unless config.adapter.to_s.start_with?("sqlite") && defined?(::SQLite3::Database)
            return new(pool, nil, nil) if config.database == ":memory:"

            path = File.expand_path(config.database.to_s, defined?(::Rails.root) ? ::Rails.root : nil)
            copy = copy_of(path, WITH_ROWS.include?(config.env_name)) if File.file?(path)
            copy && new(pool, path, copy)
          end

          def files(path) = [path, "#{path}-wal"].select { |name| File.file?(name) }

          private

          def copy_of(path, with_rows)
            stamp = [Process.pid, *files(path).map { |name| File.stat(name).then { [_1.size, _1.mtime] } }]
            unless (known = @copies[path]&.first) == stamp
              @copies[path] = [stamp, read(path, with_rows && files(path).sum { File.size(_1) } <= MOST_BYTES)]
              Sandbox.forget unless known&.drop(1) == stamp.drop(1)
              keep_handles
            end
            @copies[path].last
          rescue ::SQLite3::Exception, SystemCallError
            nil
          end

          # Rails drops its connections after a fork. To collect one would unlock its file, which stops a sandbox.
          def keep_handles
            @handles = ObjectSpace.each_object(::SQLite3::Database).reject { _1.closed? || _1.filename.to_s.empty? }
          end

          def read(path, with_rows)
            source = ::SQLite3::Database.new(path, readonly: true)
            ::SQLite3::Database.new(":memory:").tap do |copy|
              with_rows ? copy_pages(source, copy) : copy_schema(source, copy)
              copy.execute("PRAGMA temp_store = MEMORY")
              copy.results_as_hash = true
            end
          ensure
            source&.close
          end

          def copy_pages(source, copy)
            backup = ::SQLite3::Backup.new(copy, "main", source, "main")
            raise ::SQLite3::BusyException unless backup.step(-1) == ::SQLite3::Constants::ErrorCode::DONE
          ensure
            backup&.finish
          end

          def copy_schema(source, copy)
            source.execute(SCHEMA).each do |(sql)|
              copy.execute(sql)
            end
          end
        end

        def initialize(pool, path, copy)
          super(pool)
          @path = path
          @copy = copy
        end

        def install = @path ? super : lease

        def holds?(text)
          return false if @path.nil? || pool.db_config.env_name == "test"

          SQLiteScratch.files(@path).any? { File.size(_1) <= MOST_BYTES && File.binread(_1).include?(text.b) }
        end

        private

        def handle = @copy

        def divert
          path = @path
          copy = @copy
          original = ::SQLite3::Database.method(:new)
          Sandbox::Patch.add(::SQLite3::Database.singleton_class, :new) do |file, *rest, **options, &block|
            File.expand_path(file.to_s) == path ? copy : original.call(file, *rest, **options, &block)
          end
        end
      end
    end
  end
end
