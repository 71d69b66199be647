# frozen_string_literal: true

module RTR
  module Uses
    # The classes that belong together: those of one namespace, or else of one directory.
    class Neighbours
      def initialize
        @by_home = {}
        @homes = nil
      end

      # By the last word of their names.
      def of(owner)
        home = home_of(VM::Reflect.label(VM::Reflect.home(owner)))
        @by_home[home] ||= homes.fetch(home, []).group_by { |klass| VM::Reflect.label(klass)[/\w*\z/].downcase }
      end

      private

      def homes = @homes ||= VM::Descendants.of(Object).group_by { home_of(VM::Reflect.label(_1)) }.except(nil)

      def home_of(name)
        return name[/\A\w+/] if name.include?("::")

        path, = Object.const_source_location(name) if name.match?(/\A[A-Z]\w*\z/)
        File.dirname(path) if path
      end
    end
  end
end
