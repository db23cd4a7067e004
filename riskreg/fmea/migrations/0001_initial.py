import uuid

import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import riskreg.projects.models.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("projects", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="FailureClass",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                ("aspect", models.CharField(max_length=100, verbose_name="aspect")),
                ("name", models.CharField(max_length=100, verbose_name="name")),
            ],
            options={
                "verbose_name": "failure class",
                "verbose_name_plural": "failure classes",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "aspect", "name"), name="failure_class_unique"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="WearMechanism",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("signs", models.TextField(blank=True, verbose_name="signs")),
                ("typical_parts", models.TextField(blank=True, verbose_name="typical parts")),
            ],
            options={
                "verbose_name": "wear mechanism",
                "verbose_name_plural": "wear mechanisms",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="wear_mechanism_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="RiskMatrix",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("source", models.TextField(blank=True, verbose_name="source")),
                (
                    "cells",
                    models.JSONField(
                        help_text="The rank of each cell's level: a row for each occurrence and a column for each severity, both from the least to the worst.",
                        verbose_name="cells",
                    ),
                ),
            ],
            options={
                "verbose_name": "risk matrix",
                "verbose_name_plural": "risk matrices",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="matrix_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="RiskLevel",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "matrix",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="levels",
                        to="fmea.riskmatrix",
                        verbose_name="risk matrix",
                    ),
                ),
                (
                    "rank",
                    models.PositiveSmallIntegerField(
                        help_text="1 is the lowest risk.",
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="rank",
                    ),
                ),
                ("name", models.CharField(max_length=50, verbose_name="name")),
                (
                    "colour",
                    models.CharField(
                        max_length=7,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A#[0-9a-fA-F]{6}\\Z", "Write a colour as #rrggbb."
                            )
                        ],
                        verbose_name="colour",
                    ),
                ),
                ("needs_action", models.BooleanField(default=False, verbose_name="needs action")),
            ],
            options={
                "verbose_name": "risk level",
                "verbose_name_plural": "risk levels",
                "ordering": ["matrix_id", "rank"],
                "constraints": [
                    models.UniqueConstraint(fields=("matrix", "rank"), name="one_level_a_rank")
                ],
            },
        ),
        migrations.CreateModel(
            name="Scale",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("severity", "Severity"),
                            ("occurrence", "Occurrence"),
                            ("detection", "Detection"),
                        ],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="source")),
            ],
            options={
                "verbose_name": "scale",
                "verbose_name_plural": "scales",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="scale_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="ScaleLevel",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "scale",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="levels",
                        to="fmea.scale",
                        verbose_name="scale",
                    ),
                ),
                (
                    "value",
                    models.PositiveSmallIntegerField(
                        help_text="What goes into the RPN. Higher is worse.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="value",
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        blank=True,
                        help_text="Shown in place of the value, as IV or A.",
                        max_length=10,
                        verbose_name="code",
                    ),
                ),
                ("label", models.CharField(blank=True, max_length=100, verbose_name="label")),
                ("criterion", models.TextField(blank=True, verbose_name="criterion")),
                (
                    "probability",
                    models.FloatField(
                        blank=True,
                        help_text="Occurrence: the highest probability of failure at this level.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="probability",
                    ),
                ),
                (
                    "rate",
                    models.FloatField(
                        blank=True,
                        help_text="Occurrence by time: the highest failure rate at this level.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="rate per hour",
                    ),
                ),
            ],
            options={
                "verbose_name": "scale level",
                "verbose_name_plural": "scale levels",
                "ordering": ["scale_id", "value"],
                "constraints": [
                    models.UniqueConstraint(fields=("scale", "value"), name="one_level_a_value")
                ],
            },
        ),
        migrations.CreateModel(
            name="Worksheet",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("design", "Design FMEA"),
                            ("process", "Process FMEA"),
                            ("fmeca", "FMECA"),
                        ],
                        default="design",
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                (
                    "number",
                    models.CharField(blank=True, max_length=200, verbose_name="document number"),
                ),
                ("revision", models.CharField(blank=True, max_length=200, verbose_name="revision")),
                ("subject", models.TextField(blank=True, verbose_name="subject")),
                ("responsible", models.TextField(blank=True, verbose_name="responsible")),
                ("prepared_by", models.TextField(blank=True, verbose_name="prepared by")),
                ("team", models.TextField(blank=True, verbose_name="team")),
                ("started_on", models.DateField(blank=True, null=True, verbose_name="started on")),
                ("revised_on", models.DateField(blank=True, null=True, verbose_name="revised on")),
                ("scope", models.TextField(blank=True, verbose_name="scope and assumptions")),
                (
                    "extra",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        validators=[riskreg.projects.models.fields.validate_extra],
                        verbose_name="other fields",
                    ),
                ),
                (
                    "severity_scale",
                    models.ForeignKey(
                        limit_choices_to={"kind": "severity"},
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="fmea.scale",
                        verbose_name="severity scale",
                    ),
                ),
                (
                    "occurrence_scale",
                    models.ForeignKey(
                        limit_choices_to={"kind": "occurrence"},
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="fmea.scale",
                        verbose_name="occurrence scale",
                    ),
                ),
                (
                    "detection_scale",
                    models.ForeignKey(
                        blank=True,
                        help_text="Leave it empty to rate by severity and occurrence alone.",
                        limit_choices_to={"kind": "detection"},
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="fmea.scale",
                        verbose_name="detection scale",
                    ),
                ),
                (
                    "matrix",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="worksheets",
                        to="fmea.riskmatrix",
                        verbose_name="risk matrix",
                    ),
                ),
                (
                    "rpn_threshold",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="From this RPN, a row needs action.",
                        null=True,
                        verbose_name="RPN threshold",
                    ),
                ),
                (
                    "severity_threshold",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="From this severity, a row needs action whatever its other ratings.",
                        null=True,
                        verbose_name="severity threshold",
                    ),
                ),
                (
                    "criticality_threshold",
                    models.FloatField(
                        blank=True,
                        help_text="From this mode criticality Cm, a mode is marked critical.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="criticality threshold",
                    ),
                ),
                (
                    "operating_time",
                    models.FloatField(
                        blank=True,
                        help_text="The t of Cm = β·α·λ·t, where a mode gives none of its own.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="operating time, h",
                    ),
                ),
                (
                    "source_name",
                    models.TextField(blank=True, editable=False, verbose_name="imported from"),
                ),
                ("source_digest", models.CharField(blank=True, editable=False, max_length=64)),
            ],
            options={
                "verbose_name": "worksheet",
                "verbose_name_plural": "worksheets",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="worksheet_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Function",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "worksheet",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="functions",
                        to="fmea.worksheet",
                        verbose_name="worksheet",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="functions",
                        to="projects.component",
                        verbose_name="item or process step",
                    ),
                ),
                ("name", models.TextField(blank=True, verbose_name="function")),
                ("requirement", models.TextField(blank=True, verbose_name="requirement")),
            ],
            options={
                "verbose_name": "function",
                "verbose_name_plural": "functions",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="FailureMode",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "function",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="modes",
                        to="fmea.function",
                        verbose_name="function",
                    ),
                ),
                ("name", models.TextField(blank=True, verbose_name="failure mode")),
                ("symptoms", models.TextField(blank=True, verbose_name="symptoms")),
                (
                    "ratio",
                    models.FloatField(
                        blank=True,
                        help_text="The share of the item's failures in this mode.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="mode ratio α",
                    ),
                ),
                (
                    "item_rate",
                    models.FloatField(
                        blank=True,
                        help_text="Leave it empty to use the component's failure model.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="item failure rate λ",
                    ),
                ),
                (
                    "item_rate_unit",
                    models.CharField(
                        choices=[
                            ("per_hour", "/h"),
                            ("per_million_hours", "/10⁶ h"),
                            ("percent_per_1000_hours", "%/1000 h"),
                            ("fit", "FIT"),
                            ("per_year", "/year"),
                            ("mtbf_hours", "h MTBF"),
                            ("mtbf_years", "years MTBF"),
                        ],
                        default="per_million_hours",
                        max_length=30,
                        verbose_name="unit",
                    ),
                ),
                (
                    "operating_time",
                    models.FloatField(
                        blank=True,
                        help_text="Leave it empty to use the worksheet's.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="operating time, h",
                    ),
                ),
            ],
            options={
                "verbose_name": "failure mode",
                "verbose_name_plural": "failure modes",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="ModeClass",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "mode",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="classes",
                        to="fmea.failuremode",
                        verbose_name="failure mode",
                    ),
                ),
                (
                    "failure_class",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="fmea.failureclass",
                        verbose_name="failure class",
                    ),
                ),
            ],
            options={
                "verbose_name": "class of a mode",
                "verbose_name_plural": "classes of a mode",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("mode", "failure_class"), name="mode_class_unique"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Effect",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "mode",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="effects",
                        to="fmea.failuremode",
                        verbose_name="failure mode",
                    ),
                ),
                ("local", models.TextField(blank=True, verbose_name="local effect")),
                ("next_level", models.TextField(blank=True, verbose_name="next-level effect")),
                ("end", models.TextField(blank=True, verbose_name="end effect")),
                (
                    "severity",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="severity"
                    ),
                ),
                (
                    "probability",
                    models.FloatField(
                        blank=True,
                        help_text="The chance of this effect once the mode occurs.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="effect probability β",
                    ),
                ),
            ],
            options={
                "verbose_name": "effect",
                "verbose_name_plural": "effects",
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Cause",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "mode",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="causes",
                        to="fmea.failuremode",
                        verbose_name="failure mode",
                    ),
                ),
                ("description", models.TextField(blank=True, verbose_name="cause")),
                (
                    "wear_mechanism",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="fmea.wearmechanism",
                        verbose_name="wear mechanism",
                    ),
                ),
                (
                    "prevention_control",
                    models.TextField(blank=True, verbose_name="prevention control"),
                ),
                (
                    "occurrence",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="occurrence"
                    ),
                ),
                (
                    "detection_control",
                    models.TextField(blank=True, verbose_name="detection control"),
                ),
                (
                    "detection",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="detection"
                    ),
                ),
                (
                    "special_characteristic",
                    models.TextField(blank=True, verbose_name="special characteristic"),
                ),
                (
                    "extra",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        validators=[riskreg.projects.models.fields.validate_extra],
                        verbose_name="other fields",
                    ),
                ),
                ("position", models.FloatField(blank=True, verbose_name="position")),
                (
                    "source_sheet",
                    models.TextField(blank=True, editable=False, verbose_name="source sheet"),
                ),
                (
                    "source_row",
                    models.PositiveIntegerField(
                        blank=True, editable=False, null=True, verbose_name="source row"
                    ),
                ),
            ],
            options={
                "verbose_name": "cause",
                "verbose_name_plural": "causes",
                "ordering": ["position", "pk"],
            },
        ),
        migrations.CreateModel(
            name="CauseEffect",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "cause",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="effect_links",
                        to="fmea.cause",
                        verbose_name="cause",
                    ),
                ),
                (
                    "effect",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="cause_links",
                        to="fmea.effect",
                        verbose_name="effect",
                    ),
                ),
            ],
            options={
                "verbose_name": "effect of a cause",
                "verbose_name_plural": "effects of a cause",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("cause", "effect"), name="cause_effect_unique")
                ],
            },
        ),
        migrations.CreateModel(
            name="Action",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "cause",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="actions",
                        to="fmea.cause",
                        verbose_name="cause",
                    ),
                ),
                ("description", models.TextField(blank=True, verbose_name="action")),
                (
                    "owner",
                    models.TextField(
                        blank=True, help_text="A person, role or team.", verbose_name="owner"
                    ),
                ),
                (
                    "assignee",
                    models.ForeignKey(
                        blank=True,
                        help_text="The action shows on this member's home page.",
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="assigned member",
                    ),
                ),
                ("due_on", models.DateField(blank=True, null=True, verbose_name="due on")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("in_progress", "In progress"),
                            ("done", "Done"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="open",
                        max_length=12,
                        verbose_name="status",
                    ),
                ),
                ("taken", models.TextField(blank=True, verbose_name="action taken")),
                (
                    "completed_on",
                    models.DateField(blank=True, null=True, verbose_name="completed on"),
                ),
                (
                    "cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost",
                    ),
                ),
                (
                    "severity_after",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="severity after"
                    ),
                ),
                (
                    "occurrence_after",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="occurrence after"
                    ),
                ),
                (
                    "detection_after",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="detection after"
                    ),
                ),
                (
                    "rate_remaining",
                    models.FloatField(
                        blank=True,
                        help_text="Of the mode's failure rate, once this is done: 0.25 cuts it to a quarter.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="share of the rate that remains",
                    ),
                ),
                (
                    "effect_probability_after",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="effect probability β after",
                    ),
                ),
            ],
            options={
                "verbose_name": "action",
                "verbose_name_plural": "actions",
                "ordering": ["pk"],
                "indexes": [
                    models.Index(fields=["project", "status", "due_on"], name="actions_by_due_date")
                ],
            },
        ),
        migrations.CreateModel(
            name="RowScore",
            fields=[
                (
                    "cause",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="score",
                        serialize=False,
                        to="fmea.cause",
                    ),
                ),
                (
                    "worksheet",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="scores",
                        to="fmea.worksheet",
                    ),
                ),
                ("position", models.FloatField()),
                ("severity", models.PositiveIntegerField(null=True, verbose_name="severity")),
                ("occurrence", models.PositiveIntegerField(null=True)),
                ("detection", models.PositiveIntegerField(null=True)),
                ("rpn", models.PositiveIntegerField(null=True, verbose_name="RPN")),
                ("action_priority", models.CharField(max_length=1, null=True)),
                ("level", models.PositiveIntegerField(null=True)),
                ("severity_after", models.PositiveIntegerField(null=True)),
                ("occurrence_after", models.PositiveIntegerField(null=True)),
                ("detection_after", models.PositiveIntegerField(null=True)),
                ("rpn_after", models.PositiveIntegerField(null=True)),
                ("action_priority_after", models.CharField(max_length=1, null=True)),
                ("level_after", models.PositiveIntegerField(null=True)),
                ("needs_action", models.BooleanField(verbose_name="needs action")),
                ("has_action", models.BooleanField()),
                ("urgency", models.BigIntegerField()),
            ],
            options={
                "indexes": [
                    models.Index(
                        fields=["worksheet", "-urgency", "position", "cause"], name="scores_ranked"
                    ),
                    models.Index(
                        fields=["worksheet", "position", "cause"], name="scores_in_form_order"
                    ),
                    models.Index(
                        fields=[
                            "worksheet",
                            "severity",
                            "occurrence",
                            "detection",
                            "severity_after",
                            "occurrence_after",
                            "detection_after",
                            "needs_action",
                            "has_action",
                        ],
                        name="scores_by_ratings",
                    ),
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalFailureClass",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("aspect", models.CharField(max_length=100, verbose_name="aspect")),
                ("name", models.CharField(max_length=100, verbose_name="name")),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical failure class",
                "verbose_name_plural": "historical failure classes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalWearMechanism",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("signs", models.TextField(blank=True, verbose_name="signs")),
                ("typical_parts", models.TextField(blank=True, verbose_name="typical parts")),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical wear mechanism",
                "verbose_name_plural": "historical wear mechanisms",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRiskMatrix",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                ("source", models.TextField(blank=True, verbose_name="source")),
                (
                    "cells",
                    models.JSONField(
                        help_text="The rank of each cell's level: a row for each occurrence and a column for each severity, both from the least to the worst.",
                        verbose_name="cells",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical risk matrix",
                "verbose_name_plural": "historical risk matrices",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRiskLevel",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "rank",
                    models.PositiveSmallIntegerField(
                        help_text="1 is the lowest risk.",
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="rank",
                    ),
                ),
                ("name", models.CharField(max_length=50, verbose_name="name")),
                (
                    "colour",
                    models.CharField(
                        max_length=7,
                        validators=[
                            django.core.validators.RegexValidator(
                                "\\A#[0-9a-fA-F]{6}\\Z", "Write a colour as #rrggbb."
                            )
                        ],
                        verbose_name="colour",
                    ),
                ),
                ("needs_action", models.BooleanField(default=False, verbose_name="needs action")),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "matrix",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.riskmatrix",
                        verbose_name="risk matrix",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical risk level",
                "verbose_name_plural": "historical risk levels",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalScale",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("severity", "Severity"),
                            ("occurrence", "Occurrence"),
                            ("detection", "Detection"),
                        ],
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="source")),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical scale",
                "verbose_name_plural": "historical scales",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalScaleLevel",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "value",
                    models.PositiveSmallIntegerField(
                        help_text="What goes into the RPN. Higher is worse.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(100),
                        ],
                        verbose_name="value",
                    ),
                ),
                (
                    "code",
                    models.CharField(
                        blank=True,
                        help_text="Shown in place of the value, as IV or A.",
                        max_length=10,
                        verbose_name="code",
                    ),
                ),
                ("label", models.CharField(blank=True, max_length=100, verbose_name="label")),
                ("criterion", models.TextField(blank=True, verbose_name="criterion")),
                (
                    "probability",
                    models.FloatField(
                        blank=True,
                        help_text="Occurrence: the highest probability of failure at this level.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="probability",
                    ),
                ),
                (
                    "rate",
                    models.FloatField(
                        blank=True,
                        help_text="Occurrence by time: the highest failure rate at this level.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="rate per hour",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "scale",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.scale",
                        verbose_name="scale",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical scale level",
                "verbose_name_plural": "historical scale levels",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalWorksheet",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.CharField(max_length=200, verbose_name="name")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("design", "Design FMEA"),
                            ("process", "Process FMEA"),
                            ("fmeca", "FMECA"),
                        ],
                        default="design",
                        max_length=10,
                        verbose_name="kind",
                    ),
                ),
                (
                    "number",
                    models.CharField(blank=True, max_length=200, verbose_name="document number"),
                ),
                ("revision", models.CharField(blank=True, max_length=200, verbose_name="revision")),
                ("subject", models.TextField(blank=True, verbose_name="subject")),
                ("responsible", models.TextField(blank=True, verbose_name="responsible")),
                ("prepared_by", models.TextField(blank=True, verbose_name="prepared by")),
                ("team", models.TextField(blank=True, verbose_name="team")),
                ("started_on", models.DateField(blank=True, null=True, verbose_name="started on")),
                ("revised_on", models.DateField(blank=True, null=True, verbose_name="revised on")),
                ("scope", models.TextField(blank=True, verbose_name="scope and assumptions")),
                (
                    "extra",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        validators=[riskreg.projects.models.fields.validate_extra],
                        verbose_name="other fields",
                    ),
                ),
                (
                    "rpn_threshold",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="From this RPN, a row needs action.",
                        null=True,
                        verbose_name="RPN threshold",
                    ),
                ),
                (
                    "severity_threshold",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="From this severity, a row needs action whatever its other ratings.",
                        null=True,
                        verbose_name="severity threshold",
                    ),
                ),
                (
                    "criticality_threshold",
                    models.FloatField(
                        blank=True,
                        help_text="From this mode criticality Cm, a mode is marked critical.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="criticality threshold",
                    ),
                ),
                (
                    "operating_time",
                    models.FloatField(
                        blank=True,
                        help_text="The t of Cm = β·α·λ·t, where a mode gives none of its own.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="operating time, h",
                    ),
                ),
                (
                    "source_name",
                    models.TextField(blank=True, editable=False, verbose_name="imported from"),
                ),
                ("source_digest", models.CharField(blank=True, editable=False, max_length=64)),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "severity_scale",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        limit_choices_to={"kind": "severity"},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.scale",
                        verbose_name="severity scale",
                    ),
                ),
                (
                    "occurrence_scale",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        limit_choices_to={"kind": "occurrence"},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.scale",
                        verbose_name="occurrence scale",
                    ),
                ),
                (
                    "detection_scale",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        help_text="Leave it empty to rate by severity and occurrence alone.",
                        limit_choices_to={"kind": "detection"},
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.scale",
                        verbose_name="detection scale",
                    ),
                ),
                (
                    "matrix",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.riskmatrix",
                        verbose_name="risk matrix",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical worksheet",
                "verbose_name_plural": "historical worksheets",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFunction",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.TextField(blank=True, verbose_name="function")),
                ("requirement", models.TextField(blank=True, verbose_name="requirement")),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "worksheet",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.worksheet",
                        verbose_name="worksheet",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.component",
                        verbose_name="item or process step",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical function",
                "verbose_name_plural": "historical functions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFailureMode",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("name", models.TextField(blank=True, verbose_name="failure mode")),
                ("symptoms", models.TextField(blank=True, verbose_name="symptoms")),
                (
                    "ratio",
                    models.FloatField(
                        blank=True,
                        help_text="The share of the item's failures in this mode.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="mode ratio α",
                    ),
                ),
                (
                    "item_rate",
                    models.FloatField(
                        blank=True,
                        help_text="Leave it empty to use the component's failure model.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="item failure rate λ",
                    ),
                ),
                (
                    "item_rate_unit",
                    models.CharField(
                        choices=[
                            ("per_hour", "/h"),
                            ("per_million_hours", "/10⁶ h"),
                            ("percent_per_1000_hours", "%/1000 h"),
                            ("fit", "FIT"),
                            ("per_year", "/year"),
                            ("mtbf_hours", "h MTBF"),
                            ("mtbf_years", "years MTBF"),
                        ],
                        default="per_million_hours",
                        max_length=30,
                        verbose_name="unit",
                    ),
                ),
                (
                    "operating_time",
                    models.FloatField(
                        blank=True,
                        help_text="Leave it empty to use the worksheet's.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="operating time, h",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "function",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.function",
                        verbose_name="function",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical failure mode",
                "verbose_name_plural": "historical failure modes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalModeClass",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "mode",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.failuremode",
                        verbose_name="failure mode",
                    ),
                ),
                (
                    "failure_class",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.failureclass",
                        verbose_name="failure class",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical class of a mode",
                "verbose_name_plural": "historical classes of a mode",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEffect",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("local", models.TextField(blank=True, verbose_name="local effect")),
                ("next_level", models.TextField(blank=True, verbose_name="next-level effect")),
                ("end", models.TextField(blank=True, verbose_name="end effect")),
                (
                    "severity",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="severity"
                    ),
                ),
                (
                    "probability",
                    models.FloatField(
                        blank=True,
                        help_text="The chance of this effect once the mode occurs.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="effect probability β",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "mode",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.failuremode",
                        verbose_name="failure mode",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical effect",
                "verbose_name_plural": "historical effects",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCause",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("description", models.TextField(blank=True, verbose_name="cause")),
                (
                    "prevention_control",
                    models.TextField(blank=True, verbose_name="prevention control"),
                ),
                (
                    "occurrence",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="occurrence"
                    ),
                ),
                (
                    "detection_control",
                    models.TextField(blank=True, verbose_name="detection control"),
                ),
                (
                    "detection",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="detection"
                    ),
                ),
                (
                    "special_characteristic",
                    models.TextField(blank=True, verbose_name="special characteristic"),
                ),
                (
                    "extra",
                    models.JSONField(
                        blank=True,
                        default=dict,
                        validators=[riskreg.projects.models.fields.validate_extra],
                        verbose_name="other fields",
                    ),
                ),
                ("position", models.FloatField(blank=True, verbose_name="position")),
                (
                    "source_sheet",
                    models.TextField(blank=True, editable=False, verbose_name="source sheet"),
                ),
                (
                    "source_row",
                    models.PositiveIntegerField(
                        blank=True, editable=False, null=True, verbose_name="source row"
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "mode",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.failuremode",
                        verbose_name="failure mode",
                    ),
                ),
                (
                    "wear_mechanism",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.wearmechanism",
                        verbose_name="wear mechanism",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical cause",
                "verbose_name_plural": "historical causes",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCauseEffect",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "cause",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.cause",
                        verbose_name="cause",
                    ),
                ),
                (
                    "effect",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.effect",
                        verbose_name="effect",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical effect of a cause",
                "verbose_name_plural": "historical effects of a cause",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalAction",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        auto_created=True, blank=True, db_index=True, verbose_name="ID"
                    ),
                ),
                (
                    "change_set",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="projects.changeset",
                    ),
                ),
                ("uid", models.UUIDField(default=uuid.uuid4, editable=False)),
                ("version", models.PositiveIntegerField(default=1, editable=False)),
                ("description", models.TextField(blank=True, verbose_name="action")),
                (
                    "owner",
                    models.TextField(
                        blank=True, help_text="A person, role or team.", verbose_name="owner"
                    ),
                ),
                ("due_on", models.DateField(blank=True, null=True, verbose_name="due on")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("open", "Open"),
                            ("in_progress", "In progress"),
                            ("done", "Done"),
                            ("cancelled", "Cancelled"),
                        ],
                        default="open",
                        max_length=12,
                        verbose_name="status",
                    ),
                ),
                ("taken", models.TextField(blank=True, verbose_name="action taken")),
                (
                    "completed_on",
                    models.DateField(blank=True, null=True, verbose_name="completed on"),
                ),
                (
                    "cost",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="cost",
                    ),
                ),
                (
                    "severity_after",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="severity after"
                    ),
                ),
                (
                    "occurrence_after",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="occurrence after"
                    ),
                ),
                (
                    "detection_after",
                    models.PositiveSmallIntegerField(
                        blank=True, null=True, verbose_name="detection after"
                    ),
                ),
                (
                    "rate_remaining",
                    models.FloatField(
                        blank=True,
                        help_text="Of the mode's failure rate, once this is done: 0.25 cuts it to a quarter.",
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="share of the rate that remains",
                    ),
                ),
                (
                    "effect_probability_after",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="effect probability β after",
                    ),
                ),
                (
                    "project",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.project",
                        verbose_name="project",
                    ),
                ),
                (
                    "cause",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.cause",
                        verbose_name="cause",
                    ),
                ),
                (
                    "assignee",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        help_text="The action shows on this member's home page.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="assigned member",
                    ),
                ),
                ("history_id", models.AutoField(primary_key=True, serialize=False)),
                ("history_date", models.DateTimeField()),
                ("history_change_reason", models.CharField(max_length=100, null=True)),
                (
                    "history_type",
                    models.CharField(
                        choices=[("+", "Created"), ("~", "Changed"), ("-", "Deleted")], max_length=1
                    ),
                ),
                (
                    "history_user",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "verbose_name": "historical action",
                "verbose_name_plural": "historical actions",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
    ]
