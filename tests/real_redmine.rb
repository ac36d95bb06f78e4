# Started by real_redmine.py: fills an empty Redmine from plan.json, and serves it on loopback.
require "json"
folder = ARGV.fetch(0)
require File.join(Dir.pwd, "config/environment")
require "webrick"
require "rack/handler/webrick"

database = ActiveRecord::Base.connection_db_config.database
abort "Not the temporary database: #{database}" unless database.start_with?(folder)
plan = JSON.parse(File.read(File.join(folder, "plan.json")))
ActionMailer::Base.perform_deliveries = false
facts = {}

ActiveRecord::Base.transaction do
  Redmine::DefaultData::Loader.load("en", workflow: false)
  Setting.rest_api_enabled = "1"
  Setting.login_required = "0"
  Setting.notified_events = []
  IssueStatus.create!(name: "検証済み", is_closed: true)
  IssueStatus.create!(name: "Done by developer", is_closed: false)
  statuses = IssueStatus.pluck(:name, :id).to_h
  trackers = Tracker.pluck(:name, :id).to_h
  priorities = IssuePriority.pluck(:name, :id).to_h
  WorkflowTransition.insert_all(
    trackers.values.product(Role.givable.ids, statuses.values, statuses.values).map do |t, r, a, b|
      {type: "WorkflowTransition", tracker_id: t, role_id: r, old_status_id: a, new_status_id: b}
    end
  )
  user = User.new(firstname: "Simulated", lastname: "Tester", mail: "tester@example.invalid")
  user.login = "tester"
  user.admin = true
  user.save!
  User.current = user
  affected = IssueCustomField.create!(
    name: "Affected version", field_format: "version", is_for_all: true, is_filter: true,
    tracker_ids: [trackers["Bug"]]
  )
  demo, secret = [["Demo", true], ["Secret", false]].map do |name, open|
    Project.create!(
      name: name, identifier: name.downcase, is_public: open, trackers: Tracker.all,
      enabled_module_names: ["issue_tracking"]
    )
  end
  Member.create!(project: demo, principal: user, roles: [Role.givable.first])
  versions = plan["versions"].to_h do |name, day, status|
    [name, Version.create!(project: demo, name: name, effective_date: day, status: status).id]
  end
  categories = Hash.new { |all, name| all[name] = demo.issue_categories.create!(name: name).id }
  plan["issues"].each do |row|
    found, closed = Time.parse(row["found"]), row["closed"] && Time.parse(row["closed"])
    own = row["project"] == "demo"
    Issue.insert({
      id: row["id"], root_id: row["id"], lft: 1, rgt: 2, project_id: (own ? demo : secret).id,
      tracker_id: trackers.fetch(row["type"]), status_id: statuses.fetch(row["status"]),
      priority_id: priorities.fetch(row["priority"]), author_id: user.id, subject: row["title"],
      description: "Simulated description.", is_private: row["private"],
      category_id: own ? categories[row["component"]] : nil,
      fixed_version_id: versions[row["target"]],
      created_on: found, closed_on: closed, updated_on: closed || found
    })
    if row["affected"]
      CustomValue.insert({
        customized_type: "Issue", customized_id: row["id"], custom_field_id: affected.id,
        value: versions.fetch(row["affected"]).to_s
      })
    end
    if row["copy_of"]
      IssueRelation.insert(
        {issue_from_id: row["id"], issue_to_id: row["copy_of"], relation_type: "duplicates"}
      )
    end
  end
  query = IssueQuery.new(name: "Open bugs", project: demo, user: user, visibility: 2)
  query.add_filter("tracker_id", "=", [trackers["Bug"].to_s])
  query.save!
  facts = {key: user.api_key, statuses: statuses, query: query.id}
end
User.current = nil

# If the tests are killed, their end of this pipe closes.
Thread.new { $stdin.read; exit! }
Rack::Handler::WEBrick.run(Rails.application, Host: "127.0.0.1", Port: 0, AccessLog: []) do |server|
  File.write(File.join(folder, "starting.json"), facts.merge(port: server.config[:Port]).to_json)
  File.rename(File.join(folder, "starting.json"), File.join(folder, "ready.json"))
end
