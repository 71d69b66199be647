# frozen_string_literal: true

require "rbconfig"
require "set"
require_relative "models"

module Catalogue
  # How often the installed gems and the standard library call each of Ruby's own methods on values.
  #
  # A call's receiver is not known, so it counts for its name, and a name is modelled if each class that has it is.
  class Usage
    CLASSES = [Array, Hash, Set, Range, Struct, String, Symbol, Regexp, MatchData, Integer, Float, Rational, NilClass,
               TrueClass, FalseClass, Proc, Exception, Time, Object].freeze
    # These reach the world outside or the program's own structure, so that no model of values could stand for them.
    EFFECTS = %i[` abort at_exit autoload backtrace binding caller_locations define_singleton_method eval exec exit
                 exit! extend fork gets load local_variables methods open p pp print printf private_methods putc puts
                 readline readlines require require_relative set_backtrace singleton_class sleep source_location spawn
                 system test trap warn].freeze
    CALLS = { CALL: 1, QCALL: 1, OPCALL: 1, ATTRASGN: 1, FCALL: 0 }.freeze
    MOST_USED = 300

    def initialize
      @counts = Hash.new(0)
      @modelled = Models.keys.to_set
      files.each { |path| count(parse(path), inside: false) }
    end

    # The most used names, each with its methods that have no model.
    def gaps
      @gaps ||= owners.keys.max_by(MOST_USED) { |name| [@counts[name], name] }.to_h do |name|
        [name, owners[name].map { |owner| "#{owner}##{name}" }.reject { |key| @modelled.include?(key) }]
      end
    end

    def summary
      missing = gaps.values.reject(&:empty?)
      nowhere = gaps.count { |name, keys| keys.size == owners[name].size }
      "Of the #{gaps.size} names that #{files.size} installed files call most, #{gaps.size - missing.size} have a " \
        "model in every class that has them, and #{nowhere} in none. These methods have none: " \
        "#{missing.flatten.sort.map { |key| "`#{key}`" }.join(" ")}."
    end

    private

    def files
      gems = Gem::Specification.stubs.reject(&:default_gem?).flat_map(&:full_require_paths)
      @files ||= [RbConfig::CONFIG["rubylibdir"], *gems].uniq.flat_map { |directory| Dir.glob("#{directory}/**/*.rb") }
    end

    # Some gems keep templates in files that are named as Ruby.
    def parse(path)
      RubyVM::AbstractSyntaxTree.parse_file(path)
    rescue SyntaxError
      nil
    end

    # Only calls inside a method count, since nothing else is verified.
    def count(node, inside:)
      return unless node.is_a?(RubyVM::AbstractSyntaxTree::Node)

      @counts[node.children[CALLS[node.type]]] += 1 if inside && CALLS.key?(node.type)
      inside ||= %i[DEFN DEFS].include?(node.type)
      node.children.each { |child| count(child, inside:) }
    end

    # The modules that define each name. A method of a library, such as `to_json`, is not Ruby's own.
    def owners
      @owners ||= CLASSES.flat_map { |type| methods_of(type) }.group_by(&:name).except(*EFFECTS)
                         .transform_values { |methods| methods.map(&:owner).uniq }
    end

    def methods_of(type)
      methods = (type.instance_methods + Kernel.private_instance_methods(false)).map { type.instance_method(_1) }
      methods.select { |method| own?(method) && !(method.owner == Kernel && method.name == :select) }
    end

    def own?(method) = method.owner == Set || method.source_location.to_a.grep(String).all?(/\A<internal:/)
  end
end

# It runs in a process of its own, where no library has added to the core classes.
puts Catalogue::Usage.new.summary if $PROGRAM_NAME == __FILE__
