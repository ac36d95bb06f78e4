"""The headers that trackers and teams write. A new tracker or language is a row here."""

#: For each source, the headers of each role, separated by commas. Where a file has several for one
#: role, the earliest here wins. Beside the roles that a user can choose, there are:
#: "filter", a column worth filtering on; "stage", the group that a custom status belongs to;
#: "ended", the date of a close that was no fix; and "kind", a type only if its values say so.
HEADERS: dict[str, dict[str, str]] = {
    "Jira": {
        "created": "Created",
        "fixed": "Resolved, Resolution date",
        "updated": "Updated",
        "type": "Issue Type, Work type",
        "labels": "Labels",
        "status": "Status",
        "stage": "Status Category",
        "resolution": "Resolution",
        "version": "Affects Version/s, Affects version, Versions",
        "id": "Issue key, Work item key, Issue id, Key",
        "filter": "Priority, Severity, Component/s, Project name",
    },
    "Jira, French": {
        "created": "Création, Créé, Créée, Date de création",
        "fixed": "Résolu, Résolue, Date de résolution",
        "updated": "Mise à jour, Mis à jour",
        "type": "Type de ticket, Type de demande",
        "labels": "Étiquettes",
        "status": "État, Etat, Statut",
        "stage": "Catégorie d'état",
        "resolution": "Résolution",
        "version": "Affecte la/les version(s), Affecte les versions, Versions affectées",
        "id": "Clé de ticket, ID de ticket, Clé",
        "filter": "Priorité, Gravité, Composants, Nom du projet",
    },
    "Jira, Spanish": {
        "created": "Creada, Creado, Fecha de creación",
        "fixed": "Resuelta, Resuelto, Fecha de resolución",
        "updated": "Actualizada, Actualizado",
        "type": "Tipo de Incidencia, Tipo de actividad, Tipo",
        "labels": "Etiquetas",
        "status": "Estado",
        "stage": "Categoría de estado",
        "resolution": "Resolución",
        "version": "Versiones afectadas, Versión(es) afectada(s), Afecta a las versiones",
        "id": "Clave de incidencia, ID de la incidencia, Clave",
        "filter": "Prioridad, Severidad, Componentes, Nombre del proyecto",
    },
    "Jira, German": {
        "created": "Erstellt, Erstellt am",
        "fixed": "Erledigt, Gelöst",
        "updated": "Aktualisiert",
        "type": "Vorgangstyp, Typ",
        "labels": "Stichwörter",
        "stage": "Statuskategorie",
        "resolution": "Lösung",
        "version": "betrifft Version(en), Betroffene Versionen",
        "id": "Vorgangsschlüssel, Vorgangs-ID, Schlüssel",
        "filter": "Priorität, Schweregrad, Komponente(n), Projektname",
    },
    "GitHub and GitLab": {
        "created": "created_at",
        "fixed": "closed_at",
        "updated": "updated_at",
        "type": "type",
        "status": "state",
        "resolution": "state_reason",
    },
    "Azure DevOps": {
        "created": "Created Date",
        "fixed": "Closed Date, Resolved Date",
        "updated": "Changed Date",
        "type": "Work Item Type",
        "resolution": "Resolved Reason",
        "version": "Found In",
        "filter": "Iteration Path, Area Path",
    },
    "Bugzilla": {
        "created": "Opened, opendate, creation_time, creation_ts, Creation date",
        "fixed": "cf_last_resolved, Last Resolved",
        "updated": "Changed, changeddate, last_change_time, delta_ts",
        "type": "bug_type",
        "status": "bug_status",
        "version": "Version",
        "id": "Bug ID",
        "filter": "Product, Component, bug_severity",
    },
    "Linear": {
        "fixed": "Completed, completedAt",
        "ended": "Canceled, canceledAt",
        "id": "identifier",
        "filter": "Team, Project, Cycle Name",
    },
    "A team's bug list": {
        "created": "Date found, Found, Found on, Found date, Date detected, Detected, Detected on, "
        "Detected date, Detection date, Detected on date, Date discovered, Discovered, Reported, "
        "Date reported, Reported on, Reported date, Report date, Reported at, Date created, "
        "Date opened, Open date, Opened date, Opened on, Opened at, Date raised, Raised, "
        "Raised on, Date logged, Logged, Logged on, Date submitted, Submitted, Filed, Created time",
        "fixed": "Date fixed, Fixed, Fixed on, Fixed date, Fix date, Fixed at, Date resolved, "
        "Resolved at, Resolved on, Closed, Date closed, Close date, Closing date, Closure date, "
        "Date completed, Completed date, Completion date",
        "updated": "Last updated, Updated date, Date updated, Modified, Last modified",
        "type": "Ticket type, Item type",
        "kind": "Category, Kind, Classification, Tags",
        "labels": "Label, Label names",
        "status": "Defect status, Current status, Issue status",
        "version": "Found in version, Affected version, Product version, Release",
        "id": "ID, #, No, Number, Bug, Defect, Defect ID, Failure, Failure number, Ticket",
        "filter": "Module, Category, Platform",
    },
    "A team's bug list, Japanese": {
        "created": "発見日, 発見日時, 検出日, 摘出日, 発生日, 発生日時, 障害発生日, 起票日, "
        "起票日時, 報告日, 登録日, 登録日時, 受付日, 記入日",
        "fixed": "修正日, 修正完了日, 改修日, 対応完了日, 完了日, 完了日時, 解決日, 対応日, "
        "対策日, 処置日, クローズ日",
        "updated": "最終更新日, 更新日時",
        "type": "種別, 課題タイプ",
        "kind": "区分, 分類, 障害区分",
        "status": "状態, 状況, 対応状況",
        "resolution": "完了理由, 解決状況",
        "version": "発生バージョン, 影響バージョン, バージョン",
        "id": "番号, 管理番号, 障害番号, 障害ID, バグID, 項番",
        "filter": "重要度, 重大度, 深刻度",
    },
    "Redmine": {
        "created": "created_on",
        "fixed": "closed_on",
        "updated": "updated_on",
        "type": "Tracker",
    },
    "Redmine, Japanese": {
        "created": "作成日",
        "fixed": "終了日",
        "updated": "更新日",
        "type": "トラッカー",
        "status": "ステータス",
        "filter": "優先度, カテゴリ, プロジェクト",
    },
    "Redmine, German": {
        "created": "Angelegt",
        "fixed": "Geschlossen am, Geschlossen",
        "filter": "Kategorie, Projekt",
    },
    # The release planned for a fix stands in where none says where the bug was found.
    "Planned releases": {
        "version": "Milestone, Project Milestone, Target Milestone, Target version, fixed_version, "
        "Fix Version/s, Version(s) corrigée(s), Versiones corregidas, Lösungsversion(en), "
        "Zielversion, 対象バージョン, マイルストーン",
    },
    "SFRAT and C-SFRAT": {
        "period": "T",
        "count": "FC, kVec",
        "total": "CFC",
        "id": "FN",
        "gap": "IF",
        "time": "FT",
    },
    "SRATS": {"count": "fault", "indicator": "indicator"},
    "A team's counts": {
        "period": "Date, Week ending, Week starting, Week of, Period, Interval, Datum, Fecha, "
        "日付, 年月日, 実施日",
        "count": "Bugs, Faults, Failures, Defects, Errors, Count, Found, New, Detected, Opened, "
        "Created, Reported, Bugs found, Faults found, Defects found, New bugs, New defects, "
        "Bug count, Fault count, Failure count, Defect count, Number of bugs, Number of faults, "
        "Number of failures, Number of defects, Detected faults, Faults detected, Fehler, "
        "件数, バグ数, バグ件数, 検出数, 検出件数, 発見数, 発見件数, 発生件数, 不具合数, "
        "不具合件数, 障害件数",
        "total": "Cumulative, Running total, Cumulative bugs, Cumulative faults, Cumulative count, "
        "Cumulative failures, Cumulative defects, Cumulative found, Total, Total bugs, "
        "Total faults, Total failures, Total defects, Total found, 累計, 累積, 累積件数, "
        "累計件数, 累積バグ数, 累計バグ数",
        "fixed_count": "Fixed, Resolved, Closed, Corrected, Bugs fixed, Faults fixed, "
        "Defects fixed, 修正数, 修正件数",
        "effort": "Effort, Test effort, Test hours, Hours, Hours tested, Person hours, CPU hours, "
        "Test cases, Tests run, Tests, Cases, 工数",
    },
    "A team's failure log": {
        "time": "Failure time, Failure times, Time of failure, Cumulative time",
        "gap": "Gap, Gaps, Time between failures, TBF, Interfailure time, Time since last failure",
    },
}

#: Row counts at which an export is cut short.
EXPORT_CAPS = {500: "Redmine or Bugzilla", 1000: "Jira", 10_000: "Jira Cloud or Bugzilla"}
#: Counts too common to suspect in any file, by the created header that gives the tracker away.
PAGE_CAPS = {
    "createdAt": {30: "gh issue list"},
    "created_at": {20: "GitLab's API", 30: "GitHub's API", 100: "GitHub's or GitLab's API"},
    "created_on": {25: "Redmine's API", 100: "Redmine's API"},
}
