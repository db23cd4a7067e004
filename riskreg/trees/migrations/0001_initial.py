import uuid

import django.core.validators
import django.db.models.deletion
import simple_history.models
from django.conf import settings
from django.db import migrations, models

import riskreg.trees.models.base


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("fmea", "0001_initial"),
        ("projects", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Parameter",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "formula",
                    models.TextField(
                        help_text="Such as 2e-5, or lognormal_deviate(2e-5, 3, 0.95).",
                        validators=[riskreg.trees.models.base.validate_formula],
                        verbose_name="value or formula",
                    ),
                ),
                (
                    "unit",
                    models.CharField(
                        blank=True, help_text="Never converted.", max_length=30, verbose_name="unit"
                    ),
                ),
            ],
            options={
                "verbose_name": "parameter",
                "verbose_name_plural": "parameters",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="parameter_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="CommonCauseGroup",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "model",
                    models.CharField(
                        choices=[
                            ("beta-factor", "Beta factor"),
                            ("MGL", "Multiple Greek letter"),
                            ("alpha-factor", "Alpha factor"),
                            ("phi-factor", "Phi factor"),
                        ],
                        default="beta-factor",
                        max_length=20,
                        verbose_name="model",
                    ),
                ),
                (
                    "factors",
                    models.TextField(
                        help_text="With semicolons between. Beta: β. MGL: β; γ; δ. Alpha and phi: from level 1.",
                        verbose_name="factors",
                    ),
                ),
                (
                    "formula",
                    models.TextField(
                        blank=True,
                        help_text="A number or formula. If empty, the members' own value, which must be equal.",
                        validators=[riskreg.trees.models.base.validate_formula],
                        verbose_name="total probability of a member",
                    ),
                ),
            ],
            options={
                "verbose_name": "common-cause group",
                "verbose_name_plural": "common-cause groups",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="common_cause_group_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Event",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("basic", "Basic event"),
                            ("undeveloped", "Undeveloped event"),
                            ("conditioning", "Conditioning event"),
                            ("house", "House event"),
                            ("or", "OR gate"),
                            ("and", "AND gate"),
                            ("atleast", "k-of-n gate"),
                            ("inhibit", "Inhibit gate"),
                            ("not", "NOT gate"),
                            ("xor", "XOR gate"),
                            ("nand", "NAND gate"),
                            ("nor", "NOR gate"),
                        ],
                        default="basic",
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "minimum",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="How many inputs of a k-of-n gate must occur.",
                        null=True,
                        verbose_name="k",
                    ),
                ),
                ("nested", models.BooleanField(default=False, verbose_name="unnamed in Open-PSA")),
                (
                    "state",
                    models.BooleanField(default=False, verbose_name="the house event is true"),
                ),
                (
                    "probability",
                    models.FloatField(
                        blank=True,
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
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="failure rate",
                    ),
                ),
                (
                    "rate_unit",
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
                    "shape",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Weibull shape β",
                    ),
                ),
                (
                    "scale",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Weibull scale η, h",
                    ),
                ),
                (
                    "location",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Weibull location γ, h",
                    ),
                ),
                (
                    "component",
                    models.ForeignKey(
                        blank=True,
                        help_text="One unit's failure model.",
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="tree_events",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                (
                    "failure_mode",
                    models.ForeignKey(
                        blank=True,
                        help_text="The item's failure model times the mode ratio α.",
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="tree_events",
                        to="fmea.failuremode",
                        verbose_name="FMEA failure mode",
                    ),
                ),
                (
                    "formula",
                    models.TextField(
                        blank=True,
                        help_text="Such as exponential(2 * pump_rate, time).",
                        validators=[riskreg.trees.models.base.validate_formula],
                        verbose_name="formula",
                    ),
                ),
                (
                    "repair_time",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="mean time to repair, h",
                    ),
                ),
                (
                    "repaired_as_component",
                    models.BooleanField(
                        default=False, verbose_name="use the component's repair time"
                    ),
                ),
                (
                    "test_interval",
                    models.FloatField(
                        blank=True,
                        help_text="For a hidden failure that only a test finds.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="test interval, h",
                    ),
                ),
                (
                    "first_test",
                    models.FloatField(
                        blank=True,
                        help_text="After one interval if empty.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="first test, h",
                    ),
                ),
                (
                    "error_factor",
                    models.FloatField(
                        blank=True,
                        help_text="Makes the value the mean of a lognormal: 95th percentile ÷ median.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="error factor",
                    ),
                ),
                (
                    "common_cause_group",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="members",
                        to="trees.commoncausegroup",
                        verbose_name="common-cause group",
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="source of the figures")),
            ],
            options={
                "verbose_name": "gate or event",
                "verbose_name_plural": "gates and events",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="event_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="EventTree",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "mission_time",
                    models.FloatField(
                        default=8760.0,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="mission time, h",
                    ),
                ),
                (
                    "trials",
                    models.PositiveIntegerField(
                        default=10000,
                        help_text="Used where a value has an error factor or a deviate. 0 turns it off.",
                        validators=[django.core.validators.MaxValueValidator(1000000)],
                        verbose_name="Monte Carlo trials",
                    ),
                ),
                ("seed", models.PositiveIntegerField(default=1, verbose_name="seed")),
                (
                    "cut_sets",
                    models.PositiveIntegerField(
                        default=5,
                        validators=[django.core.validators.MaxValueValidator(10000)],
                        verbose_name="cut sets to list for each sequence",
                    ),
                ),
                (
                    "source",
                    models.TextField(
                        blank=True,
                        help_text="Of the frequencies and branches.",
                        verbose_name="source of the figures",
                    ),
                ),
            ],
            options={
                "verbose_name": "event tree",
                "verbose_name_plural": "event trees",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="event_tree_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="InitiatingEvent",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "tree",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="initiating_events",
                        to="trees.eventtree",
                        verbose_name="event tree",
                    ),
                ),
                (
                    "frequency",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="frequency per year",
                    ),
                ),
                (
                    "error_factor",
                    models.FloatField(
                        blank=True,
                        help_text="Makes the value the mean of a lognormal: 95th percentile ÷ median.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="error factor",
                    ),
                ),
                (
                    "formula",
                    models.TextField(
                        blank=True,
                        help_text="In place of a number.",
                        validators=[riskreg.trees.models.base.validate_formula],
                        verbose_name="formula for the frequency",
                    ),
                ),
                (
                    "gate",
                    models.ForeignKey(
                        blank=True,
                        help_text="Its top gate. With a frequency, that counts demands and the gate must be true too. Alone, its probability over the mission time is scaled to a year.",
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="trees.event",
                        verbose_name="fault tree",
                    ),
                ),
            ],
            options={
                "verbose_name": "initiating event",
                "verbose_name_plural": "initiating events",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="initiating_event_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="FunctionalEvent",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "tree",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="functional_events",
                        to="trees.eventtree",
                        verbose_name="event tree",
                    ),
                ),
                ("order", models.PositiveIntegerField(default=0, verbose_name="order")),
                (
                    "probability",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="probability of failure",
                    ),
                ),
                (
                    "event",
                    models.ForeignKey(
                        blank=True,
                        help_text="True on failure.",
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="trees.event",
                        verbose_name="fault tree or event",
                    ),
                ),
                (
                    "formula",
                    models.TextField(
                        blank=True,
                        help_text="In place of a number.",
                        validators=[riskreg.trees.models.base.validate_formula],
                        verbose_name="formula",
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="source of the figures")),
            ],
            options={
                "verbose_name": "functional event",
                "verbose_name_plural": "functional events",
                "ordering": ["order", "pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("tree", "name"),
                        name="functional_event_name_unique",
                        violation_error_message="The event tree already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="EndState",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "consequence",
                    models.FloatField(
                        blank=True,
                        help_text="Its size each time, such as lives lost or cost.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="consequence",
                    ),
                ),
                (
                    "unit",
                    models.CharField(
                        blank=True, max_length=50, verbose_name="unit of the consequence"
                    ),
                ),
                (
                    "severity",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="end_states",
                        to="fmea.scalelevel",
                        verbose_name="severity",
                    ),
                ),
                (
                    "severity_text",
                    models.CharField(
                        blank=True,
                        help_text="If not from a scale.",
                        max_length=200,
                        verbose_name="severity in words",
                    ),
                ),
            ],
            options={
                "verbose_name": "end state",
                "verbose_name_plural": "end states",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="end_state_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Sequence",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "tree",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sequences",
                        to="trees.eventtree",
                        verbose_name="event tree",
                    ),
                ),
                (
                    "end_state",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="sequences",
                        to="trees.endstate",
                        verbose_name="end state",
                    ),
                ),
                (
                    "linked_tree",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="linking_sequences",
                        to="trees.eventtree",
                        verbose_name="goes on in event tree",
                    ),
                ),
                (
                    "instructions",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="Rules, conditions and house-event settings, as an import left them.",
                        validators=[riskreg.trees.models.base.validate_instructions],
                        verbose_name="Open-PSA instructions",
                    ),
                ),
            ],
            options={
                "verbose_name": "sequence",
                "verbose_name_plural": "sequences",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("tree", "name"),
                        name="sequence_name_unique",
                        violation_error_message="The event tree already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Rule",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "instructions",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="Rules, conditions and house-event settings, as an import left them.",
                        validators=[riskreg.trees.models.base.validate_instructions],
                        verbose_name="Open-PSA instructions",
                    ),
                ),
            ],
            options={
                "verbose_name": "rule",
                "verbose_name_plural": "rules",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="rule_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Branch",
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
                    "tree",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="branches",
                        to="trees.eventtree",
                        verbose_name="event tree",
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="children",
                        to="trees.branch",
                        verbose_name="after branch",
                    ),
                ),
                (
                    "functional_event",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="branches",
                        to="trees.functionalevent",
                        verbose_name="functional event",
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        blank=True,
                        help_text="Such as works, or fails.",
                        max_length=255,
                        verbose_name="state",
                    ),
                ),
                ("order", models.PositiveIntegerField(default=0, verbose_name="order")),
                (
                    "share",
                    models.CharField(
                        choices=[
                            ("given", "As given here, or else by the functional event"),
                            ("rest", "What the other branches of the fork leave"),
                            ("all", "Certain: no probability applies"),
                        ],
                        default="given",
                        max_length=10,
                        verbose_name="probability is",
                    ),
                ),
                (
                    "probability",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="probability",
                    ),
                ),
                (
                    "event",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="trees.event",
                        verbose_name="fault tree or event",
                    ),
                ),
                (
                    "negated",
                    models.BooleanField(default=False, verbose_name="taken when that is false"),
                ),
                (
                    "formula",
                    models.TextField(
                        blank=True,
                        help_text="In place of a number.",
                        validators=[riskreg.trees.models.base.validate_formula],
                        verbose_name="formula",
                    ),
                ),
                (
                    "sequence",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="branches",
                        to="trees.sequence",
                        verbose_name="ends in sequence",
                    ),
                ),
                (
                    "continues",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="+",
                        to="trees.branch",
                        verbose_name="continues at named branch",
                    ),
                ),
                (
                    "name",
                    models.CharField(blank=True, max_length=255, verbose_name="name, if shared"),
                ),
                (
                    "instructions",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="Rules, conditions and house-event settings, as an import left them.",
                        validators=[riskreg.trees.models.base.validate_instructions],
                        verbose_name="Open-PSA instructions",
                    ),
                ),
            ],
            options={
                "verbose_name": "branch",
                "verbose_name_plural": "branches",
                "ordering": ["order", "pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("parent", "state"),
                        name="branch_state_unique",
                        violation_error_message="The fork already has a branch for this state.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="GateInput",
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
                    "gate",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="inputs",
                        to="trees.event",
                        verbose_name="gate",
                    ),
                ),
                (
                    "event",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="uses",
                        to="trees.event",
                        verbose_name="input",
                    ),
                ),
                ("order", models.PositiveIntegerField(default=0, verbose_name="order")),
            ],
            options={
                "verbose_name": "gate input",
                "verbose_name_plural": "gate inputs",
                "ordering": ["order", "pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("gate", "event"),
                        name="gate_input_unique",
                        violation_error_message="The gate already has this input.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="FaultTree",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "mission_time",
                    models.FloatField(
                        default=8760.0,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="mission time, h",
                    ),
                ),
                (
                    "cut_sets",
                    models.PositiveIntegerField(
                        default=20,
                        validators=[django.core.validators.MaxValueValidator(10000)],
                        verbose_name="cut sets to list",
                    ),
                ),
                (
                    "trials",
                    models.PositiveIntegerField(
                        default=10000,
                        help_text="Used where a value has an error factor or a deviate. 0 turns it off.",
                        validators=[django.core.validators.MaxValueValidator(1000000)],
                        verbose_name="Monte Carlo trials",
                    ),
                ),
                ("seed", models.PositiveIntegerField(default=1, verbose_name="seed")),
                (
                    "top",
                    models.ForeignKey(
                        blank=True,
                        help_text="Leave it empty to start with a new gate.",
                        on_delete=django.db.models.deletion.RESTRICT,
                        related_name="fault_trees",
                        to="trees.event",
                        verbose_name="top gate",
                    ),
                ),
            ],
            options={
                "verbose_name": "fault tree",
                "verbose_name_plural": "fault trees",
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("project", "name"),
                        name="fault_tree_name_unique",
                        violation_error_message="The project already has one with this name.",
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="HistoricalParameter",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "formula",
                    models.TextField(
                        help_text="Such as 2e-5, or lognormal_deviate(2e-5, 3, 0.95).",
                        validators=[riskreg.trees.models.base.validate_formula],
                        verbose_name="value or formula",
                    ),
                ),
                (
                    "unit",
                    models.CharField(
                        blank=True, help_text="Never converted.", max_length=30, verbose_name="unit"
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
                "verbose_name": "historical parameter",
                "verbose_name_plural": "historical parameters",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalCommonCauseGroup",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "model",
                    models.CharField(
                        choices=[
                            ("beta-factor", "Beta factor"),
                            ("MGL", "Multiple Greek letter"),
                            ("alpha-factor", "Alpha factor"),
                            ("phi-factor", "Phi factor"),
                        ],
                        default="beta-factor",
                        max_length=20,
                        verbose_name="model",
                    ),
                ),
                (
                    "factors",
                    models.TextField(
                        help_text="With semicolons between. Beta: β. MGL: β; γ; δ. Alpha and phi: from level 1.",
                        verbose_name="factors",
                    ),
                ),
                (
                    "formula",
                    models.TextField(
                        blank=True,
                        help_text="A number or formula. If empty, the members' own value, which must be equal.",
                        validators=[riskreg.trees.models.base.validate_formula],
                        verbose_name="total probability of a member",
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
                "verbose_name": "historical common-cause group",
                "verbose_name_plural": "historical common-cause groups",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEvent",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("basic", "Basic event"),
                            ("undeveloped", "Undeveloped event"),
                            ("conditioning", "Conditioning event"),
                            ("house", "House event"),
                            ("or", "OR gate"),
                            ("and", "AND gate"),
                            ("atleast", "k-of-n gate"),
                            ("inhibit", "Inhibit gate"),
                            ("not", "NOT gate"),
                            ("xor", "XOR gate"),
                            ("nand", "NAND gate"),
                            ("nor", "NOR gate"),
                        ],
                        default="basic",
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                (
                    "minimum",
                    models.PositiveIntegerField(
                        blank=True,
                        help_text="How many inputs of a k-of-n gate must occur.",
                        null=True,
                        verbose_name="k",
                    ),
                ),
                ("nested", models.BooleanField(default=False, verbose_name="unnamed in Open-PSA")),
                (
                    "state",
                    models.BooleanField(default=False, verbose_name="the house event is true"),
                ),
                (
                    "probability",
                    models.FloatField(
                        blank=True,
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
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="failure rate",
                    ),
                ),
                (
                    "rate_unit",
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
                    "shape",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Weibull shape β",
                    ),
                ),
                (
                    "scale",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Weibull scale η, h",
                    ),
                ),
                (
                    "location",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="Weibull location γ, h",
                    ),
                ),
                (
                    "formula",
                    models.TextField(
                        blank=True,
                        help_text="Such as exponential(2 * pump_rate, time).",
                        validators=[riskreg.trees.models.base.validate_formula],
                        verbose_name="formula",
                    ),
                ),
                (
                    "repair_time",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="mean time to repair, h",
                    ),
                ),
                (
                    "repaired_as_component",
                    models.BooleanField(
                        default=False, verbose_name="use the component's repair time"
                    ),
                ),
                (
                    "test_interval",
                    models.FloatField(
                        blank=True,
                        help_text="For a hidden failure that only a test finds.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="test interval, h",
                    ),
                ),
                (
                    "first_test",
                    models.FloatField(
                        blank=True,
                        help_text="After one interval if empty.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="first test, h",
                    ),
                ),
                (
                    "error_factor",
                    models.FloatField(
                        blank=True,
                        help_text="Makes the value the mean of a lognormal: 95th percentile ÷ median.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="error factor",
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="source of the figures")),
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
                    "component",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        help_text="One unit's failure model.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="projects.component",
                        verbose_name="component",
                    ),
                ),
                (
                    "failure_mode",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        help_text="The item's failure model times the mode ratio α.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.failuremode",
                        verbose_name="FMEA failure mode",
                    ),
                ),
                (
                    "common_cause_group",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.commoncausegroup",
                        verbose_name="common-cause group",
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
                "verbose_name": "historical gate or event",
                "verbose_name_plural": "historical gates and events",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEventTree",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "mission_time",
                    models.FloatField(
                        default=8760.0,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="mission time, h",
                    ),
                ),
                (
                    "trials",
                    models.PositiveIntegerField(
                        default=10000,
                        help_text="Used where a value has an error factor or a deviate. 0 turns it off.",
                        validators=[django.core.validators.MaxValueValidator(1000000)],
                        verbose_name="Monte Carlo trials",
                    ),
                ),
                ("seed", models.PositiveIntegerField(default=1, verbose_name="seed")),
                (
                    "cut_sets",
                    models.PositiveIntegerField(
                        default=5,
                        validators=[django.core.validators.MaxValueValidator(10000)],
                        verbose_name="cut sets to list for each sequence",
                    ),
                ),
                (
                    "source",
                    models.TextField(
                        blank=True,
                        help_text="Of the frequencies and branches.",
                        verbose_name="source of the figures",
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
                "verbose_name": "historical event tree",
                "verbose_name_plural": "historical event trees",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalInitiatingEvent",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "frequency",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="frequency per year",
                    ),
                ),
                (
                    "error_factor",
                    models.FloatField(
                        blank=True,
                        help_text="Makes the value the mean of a lognormal: 95th percentile ÷ median.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(1)],
                        verbose_name="error factor",
                    ),
                ),
                (
                    "formula",
                    models.TextField(
                        blank=True,
                        help_text="In place of a number.",
                        validators=[riskreg.trees.models.base.validate_formula],
                        verbose_name="formula for the frequency",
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
                    "tree",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.eventtree",
                        verbose_name="event tree",
                    ),
                ),
                (
                    "gate",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        help_text="Its top gate. With a frequency, that counts demands and the gate must be true too. Alone, its probability over the mission time is scaled to a year.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.event",
                        verbose_name="fault tree",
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
                "verbose_name": "historical initiating event",
                "verbose_name_plural": "historical initiating events",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFunctionalEvent",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                ("order", models.PositiveIntegerField(default=0, verbose_name="order")),
                (
                    "probability",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="probability of failure",
                    ),
                ),
                (
                    "formula",
                    models.TextField(
                        blank=True,
                        help_text="In place of a number.",
                        validators=[riskreg.trees.models.base.validate_formula],
                        verbose_name="formula",
                    ),
                ),
                ("source", models.TextField(blank=True, verbose_name="source of the figures")),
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
                    "tree",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.eventtree",
                        verbose_name="event tree",
                    ),
                ),
                (
                    "event",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        help_text="True on failure.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.event",
                        verbose_name="fault tree or event",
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
                "verbose_name": "historical functional event",
                "verbose_name_plural": "historical functional events",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalEndState",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "consequence",
                    models.FloatField(
                        blank=True,
                        help_text="Its size each time, such as lives lost or cost.",
                        null=True,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="consequence",
                    ),
                ),
                (
                    "unit",
                    models.CharField(
                        blank=True, max_length=50, verbose_name="unit of the consequence"
                    ),
                ),
                (
                    "severity_text",
                    models.CharField(
                        blank=True,
                        help_text="If not from a scale.",
                        max_length=200,
                        verbose_name="severity in words",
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
                    "severity",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="fmea.scalelevel",
                        verbose_name="severity",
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
                "verbose_name": "historical end state",
                "verbose_name_plural": "historical end states",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalSequence",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "instructions",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="Rules, conditions and house-event settings, as an import left them.",
                        validators=[riskreg.trees.models.base.validate_instructions],
                        verbose_name="Open-PSA instructions",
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
                    "tree",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.eventtree",
                        verbose_name="event tree",
                    ),
                ),
                (
                    "end_state",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.endstate",
                        verbose_name="end state",
                    ),
                ),
                (
                    "linked_tree",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.eventtree",
                        verbose_name="goes on in event tree",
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
                "verbose_name": "historical sequence",
                "verbose_name_plural": "historical sequences",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalRule",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "instructions",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="Rules, conditions and house-event settings, as an import left them.",
                        validators=[riskreg.trees.models.base.validate_instructions],
                        verbose_name="Open-PSA instructions",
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
                "verbose_name": "historical rule",
                "verbose_name_plural": "historical rules",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalBranch",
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
                    "state",
                    models.CharField(
                        blank=True,
                        help_text="Such as works, or fails.",
                        max_length=255,
                        verbose_name="state",
                    ),
                ),
                ("order", models.PositiveIntegerField(default=0, verbose_name="order")),
                (
                    "share",
                    models.CharField(
                        choices=[
                            ("given", "As given here, or else by the functional event"),
                            ("rest", "What the other branches of the fork leave"),
                            ("all", "Certain: no probability applies"),
                        ],
                        default="given",
                        max_length=10,
                        verbose_name="probability is",
                    ),
                ),
                (
                    "probability",
                    models.FloatField(
                        blank=True,
                        null=True,
                        validators=[
                            django.core.validators.MinValueValidator(0),
                            django.core.validators.MaxValueValidator(1),
                        ],
                        verbose_name="probability",
                    ),
                ),
                (
                    "negated",
                    models.BooleanField(default=False, verbose_name="taken when that is false"),
                ),
                (
                    "formula",
                    models.TextField(
                        blank=True,
                        help_text="In place of a number.",
                        validators=[riskreg.trees.models.base.validate_formula],
                        verbose_name="formula",
                    ),
                ),
                (
                    "name",
                    models.CharField(blank=True, max_length=255, verbose_name="name, if shared"),
                ),
                (
                    "instructions",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="Rules, conditions and house-event settings, as an import left them.",
                        validators=[riskreg.trees.models.base.validate_instructions],
                        verbose_name="Open-PSA instructions",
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
                    "tree",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.eventtree",
                        verbose_name="event tree",
                    ),
                ),
                (
                    "parent",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.branch",
                        verbose_name="after branch",
                    ),
                ),
                (
                    "functional_event",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.functionalevent",
                        verbose_name="functional event",
                    ),
                ),
                (
                    "event",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.event",
                        verbose_name="fault tree or event",
                    ),
                ),
                (
                    "sequence",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.sequence",
                        verbose_name="ends in sequence",
                    ),
                ),
                (
                    "continues",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.branch",
                        verbose_name="continues at named branch",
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
                "verbose_name": "historical branch",
                "verbose_name_plural": "historical branches",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalGateInput",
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
                ("order", models.PositiveIntegerField(default=0, verbose_name="order")),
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
                    "gate",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.event",
                        verbose_name="gate",
                    ),
                ),
                (
                    "event",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.event",
                        verbose_name="input",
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
                "verbose_name": "historical gate input",
                "verbose_name_plural": "historical gate inputs",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
        migrations.CreateModel(
            name="HistoricalFaultTree",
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
                    "name",
                    models.CharField(
                        max_length=255,
                        validators=[riskreg.trees.models.base.validate_name],
                        verbose_name="name",
                    ),
                ),
                ("label", models.TextField(blank=True, verbose_name="description")),
                (
                    "mission_time",
                    models.FloatField(
                        default=8760.0,
                        validators=[django.core.validators.MinValueValidator(0)],
                        verbose_name="mission time, h",
                    ),
                ),
                (
                    "cut_sets",
                    models.PositiveIntegerField(
                        default=20,
                        validators=[django.core.validators.MaxValueValidator(10000)],
                        verbose_name="cut sets to list",
                    ),
                ),
                (
                    "trials",
                    models.PositiveIntegerField(
                        default=10000,
                        help_text="Used where a value has an error factor or a deviate. 0 turns it off.",
                        validators=[django.core.validators.MaxValueValidator(1000000)],
                        verbose_name="Monte Carlo trials",
                    ),
                ),
                ("seed", models.PositiveIntegerField(default=1, verbose_name="seed")),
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
                    "top",
                    models.ForeignKey(
                        blank=True,
                        db_constraint=False,
                        db_index=False,
                        help_text="Leave it empty to start with a new gate.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="trees.event",
                        verbose_name="top gate",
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
                "verbose_name": "historical fault tree",
                "verbose_name_plural": "historical fault trees",
                "ordering": ("-history_date", "-history_id"),
                "get_latest_by": ("history_date", "history_id"),
            },
            bases=(simple_history.models.HistoricalChanges, models.Model),
        ),
    ]
